// The packaged extension in a real VS Code: code-server, in Chromium, which must be installed.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { Project, type Version } from "../support/project.js";

const HOME = resolve("test/slow/code-server");
const CODE_SERVER = join(HOME, "node_modules/code-server");
const NODE_24 = resolve("test/node_modules/node-24/bin/node");
const MAIN = `import { Secret } from "secretally";
const key = Secret.new("k", 2);
export const [next] = key.exposeSecret(() => 0);
key.exposeSecret(() => 0);
`;
const TYPE_ERROR = "export const wrong: string = 1;\n";
const SETTINGS = {
  "workbench.startupEditor": "none",
  "security.workspace.trust.startupPrompt": "never",
  "files.autoSave": "off",
  "telemetry.telemetryLevel": "off",
  "chat.disableAIFeatures": true,
  "extensions.autoCheckUpdates": false,
  "git.enabled": false,
  "npm.fetchOnlinePackageInfo": false,
  "json.schemaDownload.enable": false,
  "typescript.disableAutomaticTypeAcquisition": true,
};
const patience = { timeout: 120_000, interval: 500 };

beforeAll(() => {
  // code-server's own install script would also compile terminals and debuggers, which the test does without.
  for (const cwd of [HOME, join(CODE_SERVER, "lib/vscode"), join(CODE_SERVER, "lib/vscode/extensions")]) {
    if (!existsSync(join(cwd, "node_modules")))
      execFileSync("npm", ["install", "--ignore-scripts", "--loglevel=error"], { cwd });
  }
  execFileSync("npm", ["run", "--silent", "vsix"]);
}, 900_000);

async function startVSCode(project: Project, flags: string[]) {
  const data = new Project({
    "User/settings.json": JSON.stringify({
      ...SETTINGS,
      "typescript.tsdk": project.path("node_modules/typescript/lib"),
    }),
  });
  const args = [
    join(CODE_SERVER, "out/node/entry.js"),
    "--user-data-dir",
    data.root,
    "--config",
    data.path("config.yaml"),
  ];
  const env = { PATH: process.env.PATH, HOME: data.root, EXTENSIONS_GALLERY: "{}" };
  execFileSync(NODE_24, [...args, "--install-extension", resolve("editors/vscode/secretally.vsix")], {
    env,
    stdio: "pipe",
  });
  const offline = ["--disable-telemetry", "--disable-update-check", "--disable-proxy"];
  const server = spawn(NODE_24, [...args, ...offline, ...flags, "--auth", "none", "--bind-addr", "127.0.0.1:0"], {
    env,
    detached: true,
  });
  onTestFinished(async () => {
    process.kill(-Number(server.pid), "SIGKILL");
    await once(server, "exit");
  });
  let output = "";
  server.stdout.on("data", (chunk) => (output += chunk));
  const address = () => /http:\/\/127\.0\.0\.1:\d+/.exec(output)?.[0];
  await expect.poll(address, patience).toBeDefined();
  return address();
}

/** Opens main.ts, and the list of problems. */
async function open(version: Version, text: string, flags = ["--disable-workspace-trust"]) {
  const project = new Project({ "main.ts": text, "node_modules/.keep": "" }, version);
  symlinkSync(join(project.modules, "secretally"), project.path("node_modules/secretally"));
  // The compiler is copied, as tsserver looks for plugins beside its own real path.
  if (version < 7)
    cpSync(resolve("node_modules/typescript"), project.path("node_modules/typescript"), { recursive: true });
  const address = await startVSCode(project, flags);

  const { chromium } = createRequire(join(HOME, "package.json"))("playwright-core");
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
    args: ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(patience.timeout);
  await page.goto(`${address}/?folder=${encodeURIComponent(project.root)}`);
  await page.getByRole("treeitem", { name: "main.ts" }).dblclick();
  await page.locator(".view-line").first().waitFor();
  await page.keyboard.press("Control+Shift+M");
  const problems = async (): Promise<string[]> =>
    (await page.locator(".markers-panel .marker-message-line .marker-code").allInnerTexts()).sort();
  return { page, problems };
}

test("it shows a diagnostic, applies its quick fix and sees it go, on TypeScript 7", async () => {
  const { page, problems } = await open(7, MAIN);
  await expect.poll(problems, patience).toEqual([expect.stringContaining("77103")]);
  await page.locator(".view-line").getByText("2 exposures left").waitFor();
  const fix = page.locator(".action-widget").getByText("Use the next handle, next");
  // A key that comes before the editor has the focus is lost, so it is pressed until the menu shows.
  const openMenu = async (): Promise<boolean> => {
    await page.keyboard.press("Escape");
    await page.locator(".view-line").last().click();
    for (const key of ["Control+End", "ArrowUp", "Control+."]) await page.keyboard.press(key);
    return fix.waitFor({ timeout: 10_000 }).then(
      () => true,
      () => false,
    );
  };
  await expect.poll(openMenu, patience).toBe(true);
  await page.keyboard.press("Enter");
  await expect.poll(problems, patience).toEqual([]);
  expect(await page.locator(".view-lines").first().innerText()).toContain("next.exposeSecret");
});

test("nothing shows twice where the tsserver plugin runs too", async () => {
  // Only the plugin can hide TypeScript's own error for an exposure too many, so its absence shows that the plugin runs.
  const { problems } = await open(6, `${MAIN}${TYPE_ERROR}Secret.new("k", 0).exposeSecret(() => 0);\n`);
  await expect
    .poll(problems, patience)
    .toEqual(["2322", "77101", "77103"].map((code) => expect.stringContaining(code)));
});

test("it runs only once the workspace is trusted", async () => {
  const { page, problems } = await open(7, MAIN, []);
  await page.locator(".statusbar").getByText("Restricted Mode").click();
  const trust = page.getByRole("button", { name: /^Trust/ }).first();
  await trust.waitFor();
  expect(await problems()).toEqual([]);
  await trust.click();
  await expect.poll(problems, patience).toEqual([expect.stringContaining("77103")]);
});
