import { type ChildProcess, spawn } from "node:child_process";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

/** The built command. */
export const THERMOCTL = fileURLToPath(new URL("../../../packages/cli/bin/thermoctl.js", import.meta.url));

export interface Outcome {
  readonly code: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

export interface Running {
  readonly child: ChildProcess;
  readonly ended: Promise<Outcome>;
  /** What it has printed so far. */
  readonly output: { stdout: string; stderr: string };
  /** Resolves with the match once the stream has it, and rejects if the program ends first. */
  until(pattern: RegExp, stream?: "stdout" | "stderr"): Promise<RegExpExecArray>;
  stop(signal?: NodeJS.Signals): Promise<Outcome>;
}

export interface RunOptions {
  readonly env?: NodeJS.ProcessEnv;
  readonly cwd?: string;
  readonly input?: string | Uint8Array;
}

/** The developer's own THERMOCTL_PORT must never send a test to a real controller. */
export const cleanEnvironment = (): NodeJS.ProcessEnv =>
  Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^THERMOCTL_|_COLOR$|^CI$/.test(name)));

/** Starts a program, and kills it when the test ends. */
export function startProgram(file: string, args: readonly string[], options: RunOptions = {}): Running {
  const child = spawn(file, args, { cwd: options.cwd, env: { ...cleanEnvironment(), ...options.env } });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"] as const) {
    child[stream].setEncoding("utf8").on("data", (text) => {
      output[stream] += text;
    });
  }
  child.stdin.on("error", () => {}).end(options.input);
  const ended = new Promise<Outcome>((resolve, reject) => {
    child.on("error", reject).on("close", (code) => resolve({ code, ...output }));
  });
  const stop = (signal: NodeJS.Signals = "SIGINT") => {
    child.kill(signal);
    return ended;
  };
  onTestFinished(async () => void (await stop("SIGKILL")));
  const until: Running["until"] = (pattern, stream = "stdout") =>
    new Promise((resolve, reject) => {
      const check = () => {
        const match = pattern.exec(output[stream]);
        if (!match) return;
        child[stream].off("data", check);
        resolve(match);
      };
      child[stream].on("data", check);
      check();
      ended.then(
        () => reject(new Error(`${file} ended without ${pattern}:\n${output.stdout}${output.stderr}`)),
        reject,
      );
    });
  return { child, ended, output, until, stop };
}

/** Text is split at spaces. An argument that holds one needs an array. */
export type Arguments = string | readonly string[];
export const split = (args: Arguments) =>
  typeof args === "string" ? args.split(" ").filter(Boolean) : [...args];

export const startThermoctl = (args: Arguments, options?: RunOptions): Running =>
  startProgram(process.execPath, [THERMOCTL, ...split(args)], options);

export const thermoctl = (args: Arguments, options?: RunOptions): Promise<Outcome> =>
  startThermoctl(args, options).ended;
