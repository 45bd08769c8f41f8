import type { Memory } from "../controller/memory.js";

/** A thermoelectric unit's alarms: its limits with their deadband and latch, and those raised by a test. */
export class TemperatureAlarms {
  readonly #memory: Memory;
  readonly #raised = new Set<number>();
  readonly #active = { high: false, low: false, computer: false };

  constructor(memory: Memory) {
    this.#memory = memory;
  }

  raise(code: number): void {
    this.#raised.add(code);
  }

  reset(): void {
    this.#raised.clear();
    this.#active.high = false;
    this.#active.low = false;
  }

  /** For the settings as they are now: a check of one temperature, which says whether the output must stop. */
  armed(setpoint: number): (temperature: number) => boolean {
    const memory = this.#memory;
    const active = this.#active;
    const type = memory.choice("alarmType") ?? (memory.register("alarmType") ? "none" : "fixed");
    const watching = type === "fixed" || type === "tracking";
    const origin = type === "tracking" ? setpoint : 0;
    const high = origin + (memory.number("highAlarm") ?? Infinity);
    const low = memory.number("lowAlarm") ?? -Infinity;
    const lowest = type === "tracking" ? origin - Math.abs(low) : low;
    const latches = memory.isOn("alarmLatch") ?? false;
    const deadband = memory.number("alarmDeadband") ?? 0;
    const shutsDown = memory.isOn("shutdownOnAlarm") ?? false;
    active.computer = type === "computer" && latches;
    return (temperature) => {
      active.high =
        watching && (temperature > high || (active.high && (latches || temperature > high - deadband)));
      active.low =
        watching && (temperature < lowest || (active.low && (latches || temperature < lowest + deadband)));
      return shutsDown && (active.high || active.low || active.computer || this.#raised.size > 0);
    };
  }

  show(others: readonly string[]): void {
    const register = this.#memory.register("alarm");
    if (!register) return;
    const names = Object.entries(this.#active).flatMap(([name, on]) => (on ? [name] : []));
    const codes = [
      ...this.#raised,
      ...[...names, ...others].flatMap((name) => register.codes?.[name]?.code ?? []),
    ];
    const bits = () => codes.reduce((raw, bit) => raw | (1 << bit), 0);
    this.#memory.show("alarm", register.type === "bits" ? bits() : (codes[0] ?? 0));
  }
}
