export function fromText(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

export function toText(bytes: Uint8Array, start = 0, end = bytes.length): string {
  let text = "";
  for (let i = start; i < end; i++) text += String.fromCharCode(bytes[i] ?? 0);
  return text;
}

/** `01 03 02 00 FA` */
export function toHex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).toUpperCase().padStart(2, "0")).join(" ");
}

export function concat(first: Uint8Array, second: Uint8Array): Uint8Array {
  const joined = new Uint8Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}

/** How many bytes of `pattern` stand at `offset` before the first difference. */
export function matchLength(bytes: Uint8Array, offset: number, pattern: Uint8Array): number {
  let length = 0;
  while (length < pattern.length && bytes[offset + length] === pattern[length]) length++;
  return length;
}

export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && matchLength(a, 0, b) === b.length;
}

/** Whether two frames differ by no more than a line fault would make them. */
export function nearlySame(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && a.filter((byte, i) => byte !== b[i]).length <= 2;
}
