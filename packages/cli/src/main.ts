import { ThermoctlError } from "@thermoctl/core";
import { CommanderError } from "commander";
import { BAD_USAGE, DONE, exitCodes, INTERNAL } from "./exit.js";
import { complain } from "./terminal/output.js";
import { runProgram } from "./usage/program.js";

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? DONE : BAD_USAGE;
  if (error instanceof ThermoctlError) {
    complain(error.message);
    return exitCodes[error.code];
  }
  const reason = error instanceof Error ? error.message : String(error);
  complain(`Internal error: ${reason}. Please report it, with the output of THERMOCTL_DEBUG=1.`);
  if (process.env.THERMOCTL_DEBUG) console.error(error);
  return INTERNAL;
}

/** Runs the command line, and returns its exit code. */
export async function main(args: readonly string[]): Promise<number> {
  // The dashboard has its own handler, which first switches off the heating and restores the terminal.
  process.on("uncaughtException", (error) => {
    if (process.listenerCount("uncaughtException") === 1) process.exit(report(error));
  });
  return runProgram(args).catch(report);
}
