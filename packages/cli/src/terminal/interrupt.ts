import { exitCodes } from "../exit.js";

const controller = new AbortController();
let listening = false;

/** Ends the running job as Ctrl-C would. */
export const interrupt = (): void => controller.abort();

/** Aborts at Ctrl-C, SIGTERM or a closed window, so that a job can say how far it came. A second one exits. */
export function interrupted(): AbortSignal {
  if (listening) return controller.signal;
  listening = true;
  let firstAt: number | undefined;
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.on(name, () => {
      firstAt ??= performance.now();
      // npm and pnpm pass on the Ctrl-C that the terminal has already delivered.
      if (performance.now() - firstAt > 500) process.exit(exitCodes.aborted);
      interrupt();
    });
  }
  return controller.signal;
}
