import type { Picture } from '../messages.js';
import { html, row, svg } from './dom.js';

type Cycle = Extract<Picture, { type: 'cycle' }>;

const [HEIGHT, RADIUS] = [214, 78];
/** Longer names are cut. The picture is as wide as the names need. */
const [MAX_NAME_LENGTH, CHARACTER_WIDTH] = [18, 9];
/** The angle that an arrow leaves free around a node. */
const CLEARANCE = 0.13;

export function pictureView(picture: Picture): HTMLElement {
  if (picture.type === 'cycle') {
    const caption = `A negative cycle: each arrow from x to y is a bound on y\u00a0−\u00a0x, and they add up to ${picture.total}.`;
    return html('figure', {}, [cycleView(picture), html('figcaption', {}, [caption])]);
  }
  const rows = picture.rows.map(({ factor, constraint }) => row('td', [`${factor} ×`, constraint]));
  const sum = html('table', { class: 'farkas' }, [
    html('tbody', {}, rows),
    html('tfoot', {}, [row('td', ['sum', picture.total])]),
  ]);
  return html('figure', {}, [
    sum,
    html('figcaption', {}, ['A Farkas sum: the variables cancel, and what is left is false.']),
  ]);
}

function cycleView({ edges }: Cycle): SVGElement {
  const nameLength = Math.min(MAX_NAME_LENGTH, Math.max(...edges.map(({ node }) => node.length)));
  const width = Math.max(400, 2 * (RADIUS + 20 + nameLength * CHARACTER_WIDTH));
  const angleOf = (position: number): number => (2 * Math.PI * position) / edges.length;
  const at = (angle: number, radius = RADIUS): { x: number; y: number } => ({
    x: width / 2 + radius * Math.sin(angle),
    y: HEIGHT / 2 - radius * Math.cos(angle),
  });
  const clearance = Math.min(CLEARANCE, angleOf(1) / 4);
  const parts = edges.flatMap(({ node, weight }, i) => {
    const [angle, start, end] = [angleOf(i), at(angleOf(i) + clearance), at(angleOf(i + 1) - clearance)];
    const anchor = Math.abs(Math.sin(angle)) < 0.1 ? 'middle' : Math.sin(angle) > 0 ? 'start' : 'end';
    const name = node.length > nameLength ? `${node.slice(0, nameLength - 1)}…` : node;
    const { x: cx, y: cy } = at(angle);
    return [
      svg('path', {
        class: 'edge',
        d: `M${start.x} ${start.y}A${RADIUS} ${RADIUS} 0 0 1 ${end.x} ${end.y}`,
        'marker-end': 'url(#tip)',
      }),
      svg('circle', { cx, cy, r: 5 }),
      svg('text', { ...at(angle, RADIUS + 17), 'text-anchor': anchor }, [name]),
      svg('text', { ...at(angleOf(i + 0.5), RADIUS - 24), class: 'weight', 'text-anchor': 'middle' }, [weight]),
    ];
  });
  const tip = svg(
    'marker',
    { id: 'tip', viewBox: '0 0 8 8', refX: 7, refY: 4, markerWidth: 6, markerHeight: 6, orient: 'auto' },
    [svg('path', { d: 'M0 0L8 4L0 8z' })],
  );
  const label = `Cycle: ${edges.map(({ node, weight }) => `${node}, weight ${weight} to`).join(' ')} ${edges[0].node}`;
  return svg('svg', { class: 'cycle', viewBox: `0 0 ${width} ${HEIGHT}`, role: 'img', 'aria-label': label }, [
    tip,
    ...parts,
  ]);
}
