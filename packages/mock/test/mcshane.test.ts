import { mcshane5c7, tc3625Rs485 } from "@thermoctl/registers";
import { describe, expect, it } from "vitest";
import { bench } from "./bench.js";

describe("a mock on the McShane protocol", () => {
  it("answers the 5C7's worked frames", async () => {
    const { say, line } = await bench();
    const unit = line.add(mcshane5c7, 99, { values: { temperature: 100 } });
    expect(await say("*632a000000017d\r")).toBe("*0000000181^");
    expect(unit.address).toBe(1);
    expect(await say("*011c000000fadc\r")).toBe("*000000fae7^");
    expect(await say("*01030000000044\r")).toBe("*000000fae7^");
    expect(await say("*01010000000042\r")).toBe("*000003e8c0^");
    expect(await say("*01300000000145\r")).toBe("*0000000181^");
    expect(unit.get("pwmTimeBase")).toBe("fast");
    expect(await say("*0101c2\r")).toBe("*000003e8c0^");
  });

  it("answers the TC-36-25's worked frames", async () => {
    const { say, line } = await bench();
    const unit = line.add(tc3625Rs485, 98, { values: { temperature: 2.5 } });
    expect(await say("*62010000000049\r")).toBe("*000000fae7^");
    expect(await say("*621cffffff6af7\r")).toBe("*ffffff6afb^");
    expect(unit.get("setpoint")).toBe(-1.5);
    unit.raiseAlarm("high");
    unit.raiseAlarm("overCurrent");
    expect(await say("*6205000000004d\r")).toBe("*0000000989^");
  });

  it("rejects a bad checksum, and carries out neither that nor a write without a value", async () => {
    const { say, line } = await bench();
    const unit = line.add(mcshane5c7, 1);
    line.add(mcshane5c7, 2);
    expect(await say("*011c0000012cac\r")).toBe("*XXXXXXXXc0^");
    expect(await say("*011cf5\r")).toBe("");
    expect(unit.get("setpoint")).toBe(25);
  });

  it("echoes a value out of range without taking it", async () => {
    const { say, line } = await bench();
    const unit = line.add(mcshane5c7, 1);
    expect(await say("*012b000000097e\r")).toBe("*0000000989^");
    expect(unit.get("controlType")).toBe("pid");
  });

  it.each([
    [true, "*000000dce7^"],
    [false, ""],
  ])("with answersAlias %s, answers address 0 with %j", async (answersAlias, reply) => {
    const { say, line } = await bench();
    line.add(mcshane5c7, 1, { answersAlias });
    expect(await say("*00010000000041\r")).toBe(reply);
  });

  it("can ignore the inferred reads, and still takes the write", async () => {
    const { say, line } = await bench();
    line.add(mcshane5c7, 1, { answersOptional: false });
    expect(await say("*01500000000046\r")).toBe("");
    expect(await say("*011c0000012cab\r")).toBe("*0000012cb6^");
    expect(await say("*01030000000044\r")).toBe("*0000012cb6^");
  });

  it.each([
    [true, -1.5],
    [false, 25],
  ])("with EEPROM writes %s, holds %d after a power cycle", async (eepromWriteEnabled, setpoint) => {
    const { say, line } = await bench();
    const unit = line.add(tc3625Rs485, 98, { values: { eepromWriteEnabled } });
    await say("*621cffffff6af7\r");
    unit.powerCycle();
    expect(unit.get("setpoint")).toBe(setpoint);
  });

  it("takes a setpoint of 5.00 for 98 % power under computer control", async () => {
    const { say, line } = await bench();
    const unit = line.add(tc3625Rs485, 98, { values: { controlType: "computer", manualPower: 0 } });
    const requests: unknown[] = [];
    unit.onRequest((request) => requests.push(request));
    await say("*621c000001f4b7\r");
    expect(requests).toEqual([{ kind: "write", raw: { manualPower: 500 } }]);
    expect(unit.get("outputPower")).toBeCloseTo(98, 0);
  });
});
