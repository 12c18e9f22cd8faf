import type { Sample } from '../messages.js';
import { byId, html, svg } from './dom.js';

const MAX_SAMPLES = 2000;
const MAX_PLOTS = 4;
const [WIDTH, HEIGHT, LEFT, TOP, BOTTOM] = [400, 170, 4, 20, 150];

/** The best value and the proven bound of one objective over time, up to `now`. The optimum lies between the lines. */
function plotView(samples: readonly Sample[], now: number): HTMLElement {
  const [first, last] = [samples[0], samples.at(-1)!];
  const heights = samples.flatMap(({ value, bound }) => [value, bound ?? value]).filter(Number.isFinite);
  const [least, most] = [Math.min(...heights), Math.max(...heights)];
  const x = (seconds: number): number =>
    LEFT + ((WIDTH - 2 * LEFT) * (seconds - first.seconds)) / (now - first.seconds || 1);
  const y = (height: number): number =>
    BOTTOM - (BOTTOM - TOP) * (most > least ? (height - least) / (most - least) : 0.5);

  const line = (series: 'value' | 'bound'): SVGElement => {
    const known = samples.filter((sample) => Number.isFinite(sample[series]));
    const steps = known.map(
      (sample, i) => `${i === 0 ? 'M' : 'H'}${x(sample.seconds)}${i === 0 ? ' ' : 'V'}${y(sample[series]!)}`,
    );
    return svg('path', { class: series, d: steps.length > 0 ? `${steps.join('')}H${x(now)}` : '' });
  };
  const label = (text: string, x: number, y: number, anchor: string): SVGElement =>
    svg('text', { x, y, 'text-anchor': anchor }, [text]);
  const picture = svg(
    'svg',
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: 'img', 'aria-label': 'The objective over time' },
    [
      line('value'),
      line('bound'),
      label(rounded(most), LEFT, TOP - 6, 'start'),
      label(rounded(least), LEFT, HEIGHT - 4, 'start'),
      label(`${first.seconds.toFixed(2)} s to ${now.toFixed(2)} s`, WIDTH - LEFT, HEIGHT - 4, 'end'),
    ],
  );
  const caption = html('figcaption', {}, [
    `${last.title}: `,
    html('span', { class: 'value' }, [`best ${rounded(last.value)}`]),
    ', ',
    html('span', { class: 'bound' }, [
      last.bound === undefined ? 'no bound yet' : `proven bound ${rounded(last.bound)}`,
    ]),
  ]);
  return html('figure', { class: 'plot' }, [picture, caption]);
}

function rounded(number: number): string {
  return `${Number.isInteger(number) ? number : Number(number.toPrecision(6))}`.replace('-', '−');
}

/** The course of each objective in the latest check that has any. */
export class Plots {
  private courses = new Map<string, Sample[]>();
  private endedAt: number | undefined;

  add(sample: Sample): void {
    if (this.endedAt !== undefined) this.clear();
    const course = this.courses.get(sample.title) ?? [];
    // Thinning keeps the first sample, and the latest is added after it.
    const kept = course.length < MAX_SAMPLES ? course : course.filter((_, i) => i % 2 === 0);
    kept.push(sample);
    this.courses.set(sample.title, kept);
  }

  /** A check has its answer. */
  end(seconds: number): void {
    this.endedAt ??= seconds;
    this.draw(seconds);
  }

  draw(seconds: number): void {
    const courses = [...this.courses.values()].slice(-MAX_PLOTS);
    byId('plots').replaceChildren(...courses.map((course) => plotView(course, this.endedAt ?? seconds)));
  }

  clear(): void {
    this.courses = new Map();
    this.endedAt = undefined;
    this.draw(0);
  }
}
