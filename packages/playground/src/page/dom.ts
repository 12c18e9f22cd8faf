type Child = Node | string;

/** Strings become text nodes, so nothing from a problem or a link is ever read as markup. */
function fill<E extends Element>(node: E, attributes: Record<string, string | number>, children: readonly Child[]): E {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, `${value}`);
  for (const child of children) node.append(child);
  return node;
}

export function html(
  tag: string,
  attributes: Record<string, string> = {},
  children: readonly Child[] = [],
): HTMLElement {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(
  tag: string,
  attributes: Record<string, string | number>,
  children: readonly Child[] = [],
): SVGElement {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

export function row(cellTag: 'th' | 'td', cells: readonly Child[]): HTMLElement {
  return html(
    'tr',
    {},
    cells.map((cell) => html(cellTag, {}, [cell])),
  );
}

export function byId<E extends HTMLElement = HTMLElement>(id: string): E {
  return document.getElementById(id) as E;
}
