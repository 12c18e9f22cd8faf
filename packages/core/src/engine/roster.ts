import type { Sort } from '../terms/sort.js';
import { type Plugin, ownsSort } from '../theory/plugin.js';

interface Member {
  readonly plugin: Pick<Plugin, 'sorts' | 'ownsSort' | 'ownsUninterpretedSorts'>;
}

/** Which theory owns each sort, and the order of their final checks. */
export class Roster<Seat extends Member> {
  /** As given, except that the owner of a sort's part comes before the owner of the sort, which reads its values. */
  order: readonly Seat[];
  private readonly owners = new Map<Sort, Seat | undefined>();
  private readonly met = new Set<Sort>();
  private readonly prerequisites = new Map<Seat, Set<Seat>>();

  constructor(private readonly seats: readonly Seat[]) {
    this.order = seats;
  }

  ownerOf(sort: Sort): Seat | undefined {
    const known = this.owners.get(sort);
    if (known || this.owners.has(sort)) return known;
    const owner = this.seats.find(({ plugin }) => ownsSort(plugin, sort));
    this.owners.set(sort, owner);
    return owner;
  }

  /** Takes note of a sort that the search has a term of. */
  meet(sort: Sort): void {
    if ((sort.parameters.length === 0 && !sort.domain?.components) || this.met.has(sort)) return;
    this.met.add(sort);
    const reader = this.ownerOf(sort);
    if (!reader) return;
    const owners = sort.parts.flatMap((part) => this.ownerOf(part) ?? []);
    this.prerequisites.set(reader, new Set([...(this.prerequisites.get(reader) ?? []), ...owners]));
    this.rearrange();
  }

  private rearrange(): void {
    const order: Seat[] = [];
    const entered = new Set<Seat>();
    const place = (seat: Seat): void => {
      if (entered.has(seat)) return;
      entered.add(seat);
      for (const other of this.seats) if (this.prerequisites.get(seat)?.has(other)) place(other);
      order.push(seat);
    };
    this.seats.forEach(place);
    this.order = order;
  }
}
