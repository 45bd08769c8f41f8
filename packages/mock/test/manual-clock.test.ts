import { sleep } from "@thermoctl/core";
import { ManualClock } from "@thermoctl/mock";
import { describe, expect, it } from "vitest";

describe("a manual clock", () => {
  it("fires timers in order at their own times, with promises settled between them", async () => {
    const clock = new ManualClock(new Date("2030-01-01T00:00:00Z"));
    const log: string[] = [];
    const note = (name: string) => log.push(`${name} ${clock.now()}`);
    clock.after(30, () => note("first"));
    clock.after(30, () => note("second"));
    clock.after(5, () => note("cancelled"))();
    clock.after(101, () => note("too late"));
    void sleep(clock, 10)
      .then(() => sleep(clock, 10))
      .then(() => note("chained"));
    await clock.advance(100);
    expect(log).toEqual(["chained 20", "first 30", "second 30"]);
    expect(clock.date().toISOString()).toBe("2030-01-01T00:00:00.100Z");
  });

  it("runs only until the promise settles, and passes on its outcome", async () => {
    const clock = new ManualClock();
    clock.after(9000, () => {});
    expect(await clock.run(sleep(clock, 500).then(() => "done"))).toBe("done");
    await expect(clock.run(sleep(clock, 500).then(() => Promise.reject(new Error("no"))))).rejects.toThrow(
      "no",
    );
    expect(clock.now()).toBe(1000);
  });

  it("rejects when the promise cannot settle, or not in the time allowed", async () => {
    const clock = new ManualClock();
    await expect(clock.run(new Promise(() => {}))).rejects.toThrow(/can never settle/);
    await expect(clock.run(sleep(clock, 500), { withinMs: 499 })).rejects.toThrow(/within 499 ms/);
  });

  it("never goes back", async () => {
    await expect(new ManualClock().advance(-1)).rejects.toMatchObject({ code: "invalid-argument" });
  });
});
