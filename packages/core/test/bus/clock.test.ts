import { systemClock } from "@thermoctl/core";
import { expect, test } from "vitest";

test.each([false, true])(
  "the system clock is never early, and a cancelled timer never fires (exact: %s)",
  async (exact) => {
    let cancelledFired = false;
    for (const delayMs of [0, 0.2, 0.9, 1.4, 3.5, 10]) {
      systemClock.after(delayMs, () => (cancelledFired = true), exact)();
      const startedAt = systemClock.now();
      await new Promise((resolve) => systemClock.after(delayMs, resolve, exact));
      expect(systemClock.now() - startedAt).toBeGreaterThanOrEqual(delayMs);
    }
    expect(cancelledFired).toBe(false);
  },
);
