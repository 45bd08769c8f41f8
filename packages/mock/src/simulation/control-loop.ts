import { clamp, type Memory } from "../controller/memory.js";

/** For a model that does not offer these settings. */
const EXAMPLE = { proportionalBand: 5, repeatsPerMinute: 3, deadband: 1 };
const MINUTE_MS = 60_000;

/** From a temperature, and the time since the last one, to an output between -1 and 1. */
type Control = (temperature: number, elapsedMs: number) => number;

/** PID, deadband and computer control. It works in the degrees that the unit is set to. */
export class ControlLoop {
  readonly #memory: Memory;
  #integral = 0;
  #smoothed: number | undefined;
  #switched = 0;

  constructor(memory: Memory) {
    this.#memory = memory;
  }

  /** Forgets its history, as when the output is off. Returns that output. */
  reset(): 0 {
    this.#integral = 0;
    this.#smoothed = undefined;
    this.#switched = 0;
    return 0;
  }

  /** The control law for the settings as they are now. */
  tuned(setpoint: number): Control {
    const memory = this.#memory;
    const type = memory.choice("controlType");
    if (type === "computer") {
      const power = clamp((memory.number("manualPower") ?? 0) / 100, -1, 1);
      return () => power;
    }
    const law = type === "deadband" ? this.#deadband(setpoint) : this.#pid(setpoint);
    const heat = memory.number("heatMultiplier") ?? 1;
    const cool = memory.number("coolMultiplier") ?? 1;
    return (temperature, elapsedMs) => {
      const output = law(temperature, elapsedMs);
      return clamp(output * (output > 0 ? heat : cool), -1, 1);
    };
  }

  /** Full power from the edge of the band until the setpoint is reached. */
  #deadband(setpoint: number): Control {
    const halfWidth = (this.#memory.number("controlDeadband") ?? EXAMPLE.deadband) / 2;
    return (temperature) => {
      const error = setpoint - temperature;
      if (Math.abs(error) > halfWidth) this.#switched = Math.sign(error);
      else if (error * this.#switched <= 0) this.#switched = 0;
      return this.#switched;
    };
  }

  #pid(setpoint: number): Control {
    const memory = this.#memory;
    const band = Math.max(0.01, memory.number("proportionalBand") ?? EXAMPLE.proportionalBand);
    const repeatsPerMs = (memory.number("integralGain") ?? EXAMPLE.repeatsPerMinute) / MINUTE_MS;
    const derivativeMs = (memory.number("derivativeGain") ?? 0) * MINUTE_MS;
    // An unfiltered derivative would make the stepped loop ring.
    const filterMs = Math.max(1000, derivativeMs / 2);
    if (repeatsPerMs === 0) this.#integral = 0;
    return (temperature, elapsedMs) => {
      const smoothed = this.#smoothed ?? temperature;
      const slopePerMs = (temperature - smoothed) / filterMs;
      this.#smoothed = smoothed + slopePerMs * elapsedMs;
      const proportional = (setpoint - temperature) / band;
      const output = proportional + this.#integral - (derivativeMs * slopePerMs) / band;
      // The integral rests while the output is saturated, or it would wind up.
      if (Math.abs(output) < 1)
        this.#integral = clamp(this.#integral + proportional * repeatsPerMs * elapsedMs, -1, 1);
      return clamp(output, -1, 1);
    };
  }
}
