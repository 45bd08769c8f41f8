import { exitCodes } from "../exit.js";

const controller = new AbortController();
let listening = false;
let patient = false;

/** Ends the running job as Ctrl-C would. */
export const interrupt = (): void => controller.abort();

/** From now on a second signal does not exit: switching a heater off must not be cut short. */
export function ignoreRepeatedInterrupts(): void {
  patient = true;
}

/** Aborts at Ctrl-C, SIGTERM or a closed window, so that a job can say how far it came. A second one exits. */
export function interrupted(): AbortSignal {
  if (listening) return controller.signal;
  listening = true;
  let firstAt: number | undefined;
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGBREAK"] as const) {
    process.on(name, () => {
      firstAt ??= performance.now();
      // npm and pnpm pass on the Ctrl-C that the terminal has already delivered.
      if (!patient && performance.now() - firstAt > 500) process.exit(exitCodes.aborted);
      interrupt();
    });
  }
  return controller.signal;
}
