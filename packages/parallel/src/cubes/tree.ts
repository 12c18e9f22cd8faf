/** A conjunction of formulas in SMT-LIB, each of them as it is or negated. */
export type Cube = readonly (readonly [atom: string, isTrue: boolean])[];

/** A search proposes this many atoms, once it has been at a cube for this long. */
export const ATOMS_PER_SPLIT = 3;
export const PROBE_MS = 500;

export interface CubeNode {
  /** Its position in the tree's `nodes`. */
  readonly id: number;
  readonly cube: Cube;
  readonly parent: CubeNode | undefined;
  /** Between them they cover the cube. */
  readonly children: CubeNode[];
  /** What to split it on, if that has been proposed and not done. */
  atoms: readonly string[] | undefined;
  isRefuted: boolean;
}

/**
 * A partition tree (Hyvärinen, Junttila and Niemelä, 2010). The search of a cube goes on after it has been split, and a
 * cube is split only for a worker that has nothing else to do. So a poor split, whose parts are each as hard as the
 * whole, costs no time, and neither does having few workers.
 */
export class CubeTree {
  /** Parents come before their children. The first is the whole problem. */
  readonly nodes: CubeNode[] = [];
  readonly root: CubeNode = this.add([], undefined);

  /** The part of the problem that has been refuted, if the parts of a cube count alike. */
  get refutedShare(): number {
    const tops = this.nodes.filter(({ isRefuted, parent }) => isRefuted && !parent?.isRefuted);
    return tops.reduce((share, { cube }) => share + 2 ** -cube.length, 0);
  }

  /** The first proposal counts. */
  propose(node: CubeNode, atoms: readonly string[]): void {
    if (node.children.length === 0 && !node.isRefuted && atoms.length > 0) node.atoms ??= atoms;
  }

  /** Splits the oldest cube that can be, and returns the parts. */
  grow(): readonly CubeNode[] {
    const node = this.nodes.find(({ atoms }) => atoms);
    if (!node) return [];
    let cubes = [node.cube];
    for (const atom of node.atoms!) cubes = cubes.flatMap((cube) => halves(cube, atom));
    node.atoms = undefined;
    for (const cube of cubes) node.children.push(this.add(cube, node));
    return node.children;
  }

  /** Refutes a cube, with all that lies in it, and each ancestor whose last part this was. Returns them all. */
  refute(node: CubeNode): CubeNode[] {
    let top = node;
    while (top.parent?.children.every((child) => child === top || child.isRefuted)) top = top.parent;
    const fallen = top.isRefuted ? [] : [top];
    for (const each of fallen) {
      each.isRefuted = true;
      each.atoms = undefined;
      fallen.push(...each.children.filter(({ isRefuted }) => !isRefuted));
    }
    return fallen;
  }

  private add(cube: Cube, parent: CubeNode | undefined): CubeNode {
    const node = { id: this.nodes.length, cube, parent, children: [], atoms: undefined, isRefuted: false };
    this.nodes.push(node);
    return node;
  }
}

export function halves(cube: Cube, atom: string): Cube[] {
  return [true, false].map((isTrue) => [...cube, [atom, isTrue]]);
}
