const KEY = 'dpllt-script';
const DELAY_MS = 500;

/** The tab's own comes first, so that two tabs each keep their script; a new tab gets the latest. */
const STORES = ['sessionStorage', 'localStorage'] as const;

/** The script as the user last left it, kept in the browser. Where storage is forbidden or full, none is kept. */
export class Draft {
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly currentText: () => string) {
    addEventListener('pagehide', () => this.timer !== undefined && this.save());
  }

  get text(): string | undefined {
    try {
      return STORES.map((store) => window[store].getItem(KEY)).find((text) => text !== null);
    } catch {
      return undefined;
    }
  }

  saveSoon(): void {
    this.timer ??= setTimeout(() => this.save(), DELAY_MS);
  }

  private save(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    for (const store of STORES) {
      try {
        window[store].removeItem(KEY);
        window[store].setItem(KEY, this.currentText());
      } catch {
        // No draft is better than an older one that passes for the latest.
      }
    }
  }
}
