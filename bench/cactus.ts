const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [720, 400, 64, 700, 16, 352];
const COLOURS = ['#d1495b', '#00798c', '#edae49', '#66a182', '#6a4c93', '#30638e', '#8d96a3'];
const SHORTEST_SECONDS = 0.01;

/** An SVG of how many problems each solver solves if it has so many seconds for each. Further right is better. */
export function cactusPlot(times: ReadonlyMap<string, readonly number[]>, timeoutSeconds: number): string {
  const most = Math.max(1, ...[...times.values()].map(({ length }) => length));
  const decades = Math.log10(timeoutSeconds / SHORTEST_SECONDS);
  const x = (count: number): number => Math.round(LEFT + ((RIGHT - LEFT) * count) / most);
  const y = (seconds: number): number =>
    Math.round(BOTTOM - ((BOTTOM - TOP) * Math.max(0, Math.log10(seconds / SHORTEST_SECONDS))) / decades);
  const text = (left: number, top: number, words: string | number, style = 'text-anchor="middle"'): string =>
    `<text x="${left}" y="${top}" ${style}>${words}</text>`;

  const parts = [`<rect width="${WIDTH}" height="${HEIGHT}" fill="white"/>`];
  for (let decade = 0; decade <= decades + 1e-9; decade++) {
    const seconds = SHORTEST_SECONDS * 10 ** decade;
    parts.push(`<path d="M${LEFT} ${y(seconds)}H${RIGHT}" stroke="#ddd"/>`);
    parts.push(text(LEFT - 8, y(seconds) + 4, `${seconds} s`, 'text-anchor="end"'));
  }
  const step = [1, 5, 10, 25, 50, 100].find((size) => most / size <= 10) ?? Math.ceil(most / 1000) * 100;
  for (let count = 0; count <= most; count += step) parts.push(text(x(count), BOTTOM + 18, count));
  parts.push(text((LEFT + RIGHT) / 2, BOTTOM + 38, 'problems solved within that time each'));
  [...times].forEach(([name, seconds], i) => {
    const colour = COLOURS[i % COLOURS.length];
    const points = seconds.toSorted((a, b) => a - b).map((time, rank) => `${x(rank + 1)},${y(time)}`);
    parts.push(`<polyline points="${points.join(' ')}" fill="none" stroke="${colour}" stroke-width="2"/>`);
    parts.push(text(LEFT + 12, TOP + 22 + 18 * i, `${name}: ${seconds.length}`, `fill="${colour}" font-weight="bold"`));
  });
  const frame = `xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="13"`;
  return `<svg ${frame}>\n${parts.join('\n')}\n</svg>\n`;
}
