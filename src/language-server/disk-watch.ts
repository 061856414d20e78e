import type { Workspace } from "../workspace/workspace.js";

const INTERVAL_MS = 1000;
/** In a large project the looks are spread out, to take no more than this share of the time. */
const SHARE = 0.01;
/** Compilers are kept this long after the last document is closed, as the next one may be about to open. */
const LINGER_MS = 300_000;

/** Looks at the disk now and then, since many clients report no changes. Gives a function that looks at once. */
export function watchDisk(workspace: Workspace, isInUse: () => boolean, onChange: () => void): () => void {
  let timer: NodeJS.Timeout | undefined;
  const look = (): void => {
    clearTimeout(timer);
    const start = performance.now();
    if (workspace.refresh()) onChange();
    timer = isInUse()
      ? setTimeout(look, Math.max(INTERVAL_MS, (performance.now() - start) / SHARE))
      : setTimeout(() => workspace.close(), LINGER_MS);
  };
  return look;
}
