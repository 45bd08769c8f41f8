import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";

export const THERMOCTL = fileURLToPath(new URL("../../../../packages/cli/bin/thermoctl.js", import.meta.url));

/** Runs Node to its end, with its output thrown away. A failure is no measurement. */
export async function timeNode(args: readonly string[]): Promise<{ ms: number; stderr: string }> {
  const startedAt = performance.now();
  const child = spawn(process.execPath, args, { stdio: ["ignore", "ignore", "pipe"] });
  let stderr = "";
  child.stderr.on("data", (text) => {
    stderr += text;
  });
  const [code] = await once(child, "close");
  if (code !== 0) throw new Error(`node ${args.join(" ")} exited ${code}: ${stderr}`);
  return { ms: performance.now() - startedAt, stderr };
}

export async function usageOf(args: readonly string[]): Promise<{ cpuSeconds: number; peakMb: number }> {
  const report = "process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())))";
  const { stderr } = await timeNode([`--import=data:text/javascript,${report}`, THERMOCTL, ...args]);
  const usage: NodeJS.ResourceUsage = JSON.parse(stderr.trim().split("\n").at(-1) ?? "");
  return { cpuSeconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6, peakMb: usage.maxRSS / 1024 };
}
