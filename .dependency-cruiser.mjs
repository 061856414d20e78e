// The arrows inside the analysis, and no cycle anywhere. ESLint has those between the layers, and their packages.

/** Each folder may import only those before it. */
function inOrder(root, folders) {
  const known = `^${root}/(?:${folders.join("|")})/`;
  return [
    ...folders.slice(0, -1).map((folder, index) => ({
      name: `${folder}-imports-from-above`,
      severity: "error",
      from: { path: `^${root}/${folder}/` },
      to: { path: `^${root}/(?:${folders.slice(index + 1).join("|")})/` },
    })),
    { name: "folder-without-a-place", severity: "error", from: {}, to: { path: `^${root}/`, pathNot: known } },
  ];
}

const ANALYSIS =
  "compiler syntax models findings program comments evaluator reach types flow calls fixes moves masks leaks rules session";

export default {
  forbidden: [
    { name: "cycle", severity: "error", from: {}, to: { circular: true } },
    { name: "unresolved", severity: "error", from: {}, to: { path: "^\\.", couldNotResolve: true } },
    {
      name: "models-are-data",
      severity: "error",
      from: { path: "^src/analysis/models/" },
      to: { pathNot: "^src/analysis/models/" },
    },
    ...inOrder("src/analysis", ANALYSIS.split(" ")),
    ...inOrder("src/analysis/leaks", ["heap", "questions", "interpreter", "summaries", "explanation", "edits"]),
  ],
  options: { tsPreCompilationDeps: true, doNotFollow: { path: "node_modules" } },
};
