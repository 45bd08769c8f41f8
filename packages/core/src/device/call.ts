import type { ModelDefinition } from "@thermoctl/registers";
import { onAbort } from "../abort.js";
import { aborted, closed, queueFull, readOnly } from "../bus/failures.js";
import type { Target } from "../bus/job.js";
import type { Line } from "../bus/line.js";
import { MOST_WAITING } from "../bus/queue.js";
import type { Unit } from "../bus/unit.js";
import { type Frame, ThermoctlError } from "../errors.js";
import type { Request, Stray } from "../protocols/dialect.js";

/** What stays the same for all calls of one `Device`. */
export interface Binding {
  readonly line: Line;
  readonly target: Target;
  readonly readOnly: boolean;
  readonly verifyReads: boolean;
}

export interface CallSettings {
  readonly signal?: AbortSignal | undefined;
  readonly verifyReads?: boolean | undefined;
  readonly urgent?: boolean;
  readonly retries?: number | undefined;
}

interface ExchangeSettings {
  readonly once?: boolean;
  readonly tentative?: boolean;
  readonly retries?: number | undefined;
}

/** One call to a device, which may take several exchanges, all on the connection that it was made on. */
export class Call {
  readonly line: Line;
  readonly target: Target;
  readonly model: ModelDefinition;
  readonly unit: Unit;
  readonly verifyReads: boolean;
  readonly strays: Stray[] = [];
  /** What was sent and received for the latest write. */
  lastWriteFrames: Frame[] = [];
  readonly #binding: Binding;
  readonly #settings: CallSettings;
  readonly #epoch: number;

  constructor(binding: Binding, settings: CallSettings = {}, epoch = binding.line.link.epoch) {
    if (settings.signal && typeof settings.signal.addEventListener !== "function") {
      throw new ThermoctlError("invalid-argument", "signal must be an AbortSignal. Pass controller.signal.");
    }
    this.line = binding.line;
    this.target = binding.target;
    this.model = binding.target.model;
    this.unit = binding.target.unit;
    this.verifyReads = settings.verifyReads ?? binding.verifyReads;
    this.#binding = binding;
    this.#settings = settings;
    this.#epoch = epoch;
  }

  get broadcast(): boolean {
    return this.unit.address === this.model.addresses.broadcast;
  }

  /** The same call, reading until two replies agree where the protocol has no checksum. */
  get careful(): Call {
    return this.target.dialect.checked ? this : this.#verifying(true);
  }

  /** The same call, content with one reply: for when any answer will do. */
  get plain(): Call {
    return this.#verifying(false);
  }

  #verifying(verifyReads: boolean): Call {
    if (verifyReads === this.verifyReads) return this;
    return new Call(this.#binding, { ...this.#settings, verifyReads }, this.#epoch);
  }

  /** The same call, to another address. */
  at(address: number): Call {
    const target = { ...this.target, unit: this.line.roster.unit(this.model, address) };
    return new Call({ ...this.#binding, target }, this.#settings, this.#epoch);
  }

  refuseIfReadOnly(what: string): void {
    if (this.#binding.readOnly) throw readOnly(what);
  }

  /** For work that may need no exchange, or must wait for its first. */
  refuseIfOver(): void {
    const { signal } = this.#settings;
    if (this.line.closing.aborted) throw closed(this.line.transport.name);
    if (signal?.aborted) throw aborted(signal);
  }

  exchange<Answer>(request: Request<Answer>, settings: ExchangeSettings = {}): Promise<Answer> {
    const frames: Frame[] = [];
    if (request.writes) {
      this.lastWriteFrames = frames;
      this.refuseIfReadOnly(request.subject());
      this.unit.writes++;
    } else if (this.broadcast) {
      const message = `Address ${this.unit.address} is for broadcasts, which no unit answers. Read each unit at its own address.`;
      throw new ThermoctlError("invalid-argument", message);
    }
    return this.line.exchange({
      target: this.target,
      request,
      epoch: this.#epoch,
      signal: this.#settings.signal,
      urgent: this.#settings.urgent ?? false,
      retries: settings.retries ?? this.#settings.retries ?? this.target.retries,
      once: settings.once ?? false,
      tentative: settings.tentative ?? false,
      strays: this.strays,
      frames,
    });
  }

  /** Writes to one unit, broadcasts too, keep their order, and none comes between another's checks and its write. */
  inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const { unit } = this;
    const { signal } = this.#settings;
    this.refuseIfOver();
    if (unit.waiting >= MOST_WAITING) throw queueFull(this.line.transport.name);
    const { broadcast } = this.model.addresses;
    const ahead = this.line.roster.units.filter(
      (other) => other.waiting > 0 && (this.broadcast || other === unit || other.address === broadcast),
    );
    unit.waiting++;
    return new Promise((resolve, reject) => {
      const stopWaiting = onAbort(signal, () => reject(aborted(signal)));
      unit.lastTurn = Promise.all(ahead.map(({ lastTurn }) => lastTurn))
        .then(() => {
          stopWaiting();
          return work();
        })
        .finally(() => unit.waiting--)
        .then(resolve, reject);
    });
  }
}
