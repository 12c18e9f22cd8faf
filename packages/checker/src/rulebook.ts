import type { Rule } from '@dpllt/core';
import type { Signature } from './format.js';

const OWN_RULES = new Set(['input', 'define', 'ite', 'rup', 'plugin', 'trust']);

/** The theories' rules. A name alone means the first rule that has it; any other needs its theory's name in front. */
export class Rulebook {
  private readonly first = new Map<string, { readonly theory: string; readonly rule: Rule }>();
  private readonly byTheory = new Map<string, Map<string, Rule>>();

  constructor(theories: readonly Signature[]) {
    for (const { name: theory, rules = {} } of theories) {
      if (!this.byTheory.has(theory)) this.byTheory.set(theory, new Map());
      for (const [name, rule] of Object.entries(rules)) {
        this.byTheory.get(theory)!.set(name, rule);
        if (!OWN_RULES.has(name) && !this.first.has(name)) this.first.set(name, { theory, rule });
      }
    }
  }

  find(name: string, theory?: string): Rule | undefined {
    return theory === undefined ? this.first.get(name)?.rule : this.byTheory.get(theory)?.get(name);
  }

  /** The theory whose rule the name alone means. */
  ownerOf(name: string): string | undefined {
    return this.first.get(name)?.theory;
  }
}
