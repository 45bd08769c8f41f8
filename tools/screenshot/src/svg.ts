// Braille, blocks and rules are drawn as shapes, so that the picture does not depend on the viewer's fonts.
import type { IBufferCell, Terminal } from "@xterm/headless";

const [WIDTH, HEIGHT, MARGIN] = [9, 19, 14];
const BACKGROUND = "#14171c";
const FOREGROUND = "#d7dde5";
const FAINT = "#7f8a98";
const PALETTE = ["#14171c", "#ff6b6b", "#7bd88f", "#f2c14e", "#6cb6ff", "#d2a8ff", "#56d4dd", FOREGROUND];
const BRAILLE_DOTS = [0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80];
/** The arms of each rule: left, right, up, down. */
const RULES: Readonly<Record<string, string>> = {
  "─": "lr",
  "│": "ud",
  "┤": "lud",
  "└": "ru",
  "╰": "ru",
  "╭": "rd",
  "╮": "ld",
  "╯": "lu",
};
const ARMS: Readonly<Record<string, string>> = {
  l: `h${-WIDTH / 2}`,
  r: `h${WIDTH / 2}`,
  u: `v${-HEIGHT / 2}`,
  d: `v${HEIGHT / 2}`,
};

const colorOf = (cell: IBufferCell) =>
  (cell.isFgPalette() ? PALETTE[cell.getFgColor()] : undefined) ?? (cell.isDim() ? FAINT : FOREGROUND);
const escaped = (text: string) => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);

/** The stroke width and the path of a character that is a shape. */
function shapeOf(character: string, x: number, y: number): [number, string] | undefined {
  const code = character.charCodeAt(0);
  const arms = RULES[character];
  if (arms) return [1, [...arms].map((arm) => `M${x + WIDTH / 2} ${y + HEIGHT / 2}${ARMS[arm]}`).join("")];
  if (code > 0x2580 && code <= 0x2588)
    return [WIDTH - 1, `M${x + WIDTH / 2} ${y + HEIGHT - 2}v${-2 * (code - 0x2580)}`];
  if (code >> 8 !== 0x28) return undefined;
  const dotAt = (index: number) =>
    `M${x + 1 + ((index & 1) * WIDTH) / 2} ${y + 2 + ((index >> 1) * HEIGHT) / 4}h2.4`;
  return [2.4, BRAILLE_DOTS.map((bit, index) => (code & bit ? dotAt(index) : "")).join("")];
}

export function toSvg({ cols, rows, buffer }: Terminal): string {
  const strokes = new Map<string, string>();
  const elements: string[] = [];
  for (let row = 0; row < rows - 1; row++) {
    const y = MARGIN + row * HEIGHT;
    for (let column = 0; column < cols; column++) {
      const cell = buffer.active.getLine(row)?.getCell(column);
      if (!cell) continue;
      const [character, x] = [cell.getChars().trim(), MARGIN + column * WIDTH];
      const shape = shapeOf(character, x, y);
      const color = cell.isInverse() ? BACKGROUND : colorOf(cell);
      if (cell.isInverse())
        elements.push(`<path fill="${FOREGROUND}" d="M${x} ${y}h${WIDTH + 0.5}v${HEIGHT}H${x}"/>`);
      if (shape) {
        const style = `stroke="${color}" stroke-width="${shape[0]}"`;
        strokes.set(style, (strokes.get(style) ?? "") + shape[1]);
      } else if (character) {
        const weight = cell.isBold() ? ' font-weight="bold"' : "";
        elements.push(`<text x="${x}" y="${y + 14}" fill="${color}"${weight}>${escaped(character)}</text>`);
      }
    }
  }
  const size = `width="${cols * WIDTH + 2 * MARGIN}" height="${(rows - 1) * HEIGHT + 2 * MARGIN}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="Consolas, Menlo, 'DejaVu Sans Mono', monospace" font-size="15">`,
    "<title>The thermoctl dashboard on simulated controllers</title>",
    `<rect ${size} rx="8" fill="${BACKGROUND}"/>`,
    elements.join(""),
    ...[...strokes].map(([style, path]) => `<path ${style} d="${path}"/>`),
    "</svg>\n",
  ].join("\n");
}
