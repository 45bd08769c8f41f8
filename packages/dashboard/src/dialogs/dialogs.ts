import type { JobOptions, Progress } from "@thermoctl/maintenance";

export interface Verdict {
  readonly ok: boolean;
  readonly message: string;
}

interface Shared {
  readonly title: string;
  /** Paragraphs, which are wrapped to fit. */
  readonly text: readonly string[];
  readonly danger?: boolean | undefined;
}

export type Question = Shared &
  (
    | { readonly kind: "confirm"; readonly action: string; yes: boolean }
    | {
        readonly kind: "input";
        readonly check: (typed: string) => Verdict;
        readonly secret?: boolean | undefined;
        typed: string;
      }
    | { readonly kind: "choice"; readonly items: readonly string[]; cursor: number }
    | { readonly kind: "report" }
    | { readonly kind: "progress"; progress: Progress }
  );

export type Dialog = Question & {
  scroll: number;
  /** Ends it, with the answer as it stands or with none. */
  close(accepted: boolean): void;
};

/** One dialog at a time, each as a promise, so that a flow reads from top to bottom. */
export class Dialogs {
  current: Dialog | undefined;
  readonly #changed: () => void;
  readonly #ending: AbortSignal;

  constructor(changed: () => void, ending: AbortSignal) {
    this.#changed = changed;
    this.#ending = ending;
    ending.addEventListener("abort", () => this.current?.close(false));
  }

  /** It starts on Cancel. */
  async confirm(title: string, text: readonly string[], action: string, danger = true): Promise<boolean> {
    const answer = await this.#ask({ kind: "confirm", title, text, action, danger, yes: false as boolean });
    return answer?.yes === true;
  }

  async input(
    title: string,
    text: readonly string[],
    check: (typed: string) => Verdict,
    { typed = "", secret = false } = {},
  ): Promise<string | undefined> {
    return (await this.#ask({ kind: "input", title, text, check, typed, secret }))?.typed.trim();
  }

  async choose<Item>(
    title: string,
    text: readonly string[],
    choices: readonly (readonly [label: string, item: Item])[],
    cursor = 0,
  ): Promise<Item | undefined> {
    const answer = await this.#ask({
      kind: "choice",
      title,
      text,
      items: choices.map(([label]) => label),
      cursor,
    });
    return answer && choices[answer.cursor]?.[1];
  }

  async report(title: string, text: readonly string[], danger = false): Promise<void> {
    await this.#ask({ kind: "report", title, text, danger });
  }

  /** Shows a job's progress until it ends. Closing the dialog cancels the job. `text` may grow meanwhile. */
  async during<Result>(
    title: string,
    job: (options: JobOptions & { readonly signal: AbortSignal }) => Promise<Result>,
    text: readonly string[] = [],
  ): Promise<Result> {
    const cancel = new AbortController();
    const dialog: Dialog = {
      kind: "progress",
      title,
      text,
      progress: { step: "" },
      scroll: 0,
      close: () => cancel.abort(),
    };
    if (this.#ending.aborted) cancel.abort();
    this.#show(dialog);
    const onProgress = (progress: Progress) => {
      dialog.progress = progress;
    };
    const stop = () => cancel.abort();
    this.#ending.addEventListener("abort", stop);
    try {
      return await job({ signal: cancel.signal, onProgress });
    } finally {
      this.#ending.removeEventListener("abort", stop);
      this.#show(undefined);
    }
  }

  #show(dialog: Dialog | undefined): void {
    this.current = dialog;
    this.#changed();
  }

  #ask<Asked extends Question>(question: Asked): Promise<Asked | undefined> {
    if (this.#ending.aborted) return Promise.resolve(undefined);
    const behind = this.current;
    return new Promise((resolve) => {
      const close = (accepted: boolean) => {
        this.#show(behind);
        resolve(accepted ? dialog : undefined);
      };
      const dialog = { ...question, scroll: 0, close };
      this.#show(dialog);
    });
  }
}
