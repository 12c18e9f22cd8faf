const MEGABYTE = 2 ** 20;
/** Past this share of its heap Node does little but collect garbage, and soon crashes. */
const ALARM_SHARE = 0.8;
/** The heap counts as full if a collection leaves this much. The gap to the alarm keeps such collections rare. */
const FULL_SHARE = 0.7;
const HEAP_FLAG = /--max[-_]old[-_]space[-_]size(?:=|\s+)(\d+)/g;

// Not imported, since a short run never needs it.
const v8 = (): typeof import('node:v8') => process.getBuiltinModule('node:v8');

/** V8 lets a heap grow to four times what is live. Past this size that is a lot of memory, and it is held to a fifth more. */
const LARGE_HEAP = 150 * MEGABYTE;

let largestYoungGeneration = 0;
let isThrifty = false;

/**
 * The bytes that lasting objects may take. V8 tells only the limit of both generations together, and the young one's
 * part differs between versions. So unless a flag gives the figure, that part is measured: it grows to its full size
 * long before a heap of the default size fills.
 */
function heapLimit(): number {
  const flags = `${process.env.NODE_OPTIONS ?? ''} ${process.execArgv.join(' ')}`;
  const stated = Number([...flags.matchAll(HEAP_FLAG)].at(-1)?.[1]);
  if (stated > 0) return stated * MEGABYTE;
  const newSpace = v8()
    .getHeapSpaceStatistics()
    .find((space) => space.space_name === 'new_space');
  // The new space has two halves, and as much as a third half is set aside for large young objects.
  largestYoungGeneration = Math.max(largestYoungGeneration, 1.5 * (newSpace?.space_size ?? 0));
  return v8().getHeapStatistics().heap_size_limit - largestYoungGeneration;
}

function collectGarbage(): void {
  v8().setFlagsFromString('--expose-gc');
  process.getBuiltinModule('node:vm').runInNewContext('gc')();
}

/** Names the limit of Node's heap, if the heap is too full to go on, or to take so many more bytes. */
export function heapComplaint(wanted = 0): string | undefined {
  const limit = heapLimit();
  const used = (): number => v8().getHeapStatistics().used_heap_size;
  const before = used();
  if (before > LARGE_HEAP && !isThrifty) {
    isThrifty = true;
    v8().setFlagsFromString('--heap-growing-percent=20');
  }
  if (before + wanted < ALARM_SHARE * limit) return undefined;
  collectGarbage();
  return used() + wanted < FULL_SHARE * limit
    ? undefined
    : `memory limit of Node's heap, ${Math.round(limit / MEGABYTE)} MB`;
}

/** Names the limit that the process has reached, if any: the user's, in megabytes, or the heap's. */
export function memoryComplaint(megabytes: number): string | undefined {
  const isPast = megabytes < Infinity && process.memoryUsage.rss() > megabytes * MEGABYTE;
  return isPast ? `memory limit of ${megabytes} MB` : heapComplaint();
}
