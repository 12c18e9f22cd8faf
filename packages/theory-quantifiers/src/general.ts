import { replaceMethods } from './methods.js';
import { decideQuantified } from './models/decide.js';
import { Instantiation } from './solver/instantiation.js';

/** Lets every solver take quantifiers over any sort. Whatever can build or read those calls it as it loads. */
export function linkInstantiation(): void {
  replaceMethods({ refiner: (host, announced) => new Instantiation(host, announced), decide: decideQuantified });
}
