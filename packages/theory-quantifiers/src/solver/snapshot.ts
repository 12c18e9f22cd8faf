import type { Host, Sort, Term, Value } from '@dpllt/core';
import { isArraySort } from '@dpllt/theory-arrays';
import { Candidates } from '../matching/candidates.js';
import { type Assignment, Classes } from '../matching/classes.js';
import { Graph } from '../matching/graph.js';
import type { Scene } from '../matching/harvest.js';
import type { Ages } from './ages.js';

/** The views of one assignment. The dearer ones are made when they are first needed. */
export class Snapshot implements Scene {
  readonly classes: Classes;
  private readonly made: { strict?: Graph; loose?: Graph; candidates?: Candidates } = {};

  constructor(
    private readonly assignment: Assignment,
    private readonly host: Host,
    private readonly ages: Ages,
    private readonly inhabitantOf: (sort: Sort) => Term,
  ) {
    this.classes = new Classes(assignment, host.terms);
  }

  get strict(): Graph {
    return (this.made.strict ??= new Graph(this.classes, this.ages.generationOf, () => undefined));
  }

  /** Arrays are left to their classes, as most of them are still alike in a candidate model. */
  get loose(): Graph {
    const valueOf = (term: Term): Value | undefined =>
      isArraySort(term.sort) ? undefined : this.assignment.valueOf(this.classes.implied.get(term) ?? term);
    return (this.made.loose ??= new Graph(this.classes, this.ages.generationOf, valueOf));
  }

  get candidates(): Candidates {
    return (this.made.candidates ??= new Candidates(this.loose, this.host, this.inhabitantOf));
  }
}
