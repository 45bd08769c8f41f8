const listeners = new WeakMap<AbortSignal, Set<() => void>>();

/**
 * Calls back when the signal aborts, and returns a function that unsubscribes. All callers share one
 * listener on the signal: Node warns at eleven, and one signal often stops a whole line of watchers.
 */
export function onAbort(signal: AbortSignal | undefined, callback: () => void): () => void {
  if (!signal) return () => {};
  const known = listeners.get(signal);
  const callbacks = known ?? new Set();
  if (!known) {
    listeners.set(signal, callbacks);
    signal.addEventListener("abort", () => {
      for (const each of [...callbacks]) each();
    });
  }
  callbacks.add(callback);
  return () => void callbacks.delete(callback);
}
