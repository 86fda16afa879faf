// Decides how long each slice of a run is, and does the waiting in between.

/** In milliseconds. Shorter slices would spend their time on messages; longer ones would make keys lag. */
const SLICE = 12;
/** On a busy computer every slice seems slow, and ever shorter ones would leave no time for the program. */
const MIN_BUDGET = 1_000_000;
const MAX_BUDGET = 20_000_000;

/** MARS's speed in instructions a millisecond. Games time themselves by it, often with empty loops. */
const MARS_PACE = 1000;

export class Pacer {
  /** The instructions of the next slice. The first is short, in case this is a game. */
  budget = SLICE * MARS_PACE;
  #wake = () => {};

  /** Learns from a slice that used its whole budget. */
  took(milliseconds: number) {
    const factor = Math.max(0.5, Math.min(2, SLICE / milliseconds));
    this.budget = Math.round(Math.max(MIN_BUDGET, Math.min(MAX_BUDGET, this.budget * factor)));
  }

  /** Waits until a slice has taken as long as in MARS, or as long as the program asked to sleep. */
  async keepPace(instructions: number, took: number, asleep: number) {
    this.budget = SLICE * MARS_PACE;
    const wait = Math.max(asleep, Math.min(SLICE, instructions / MARS_PACE) - took);
    if (wait > 0) await this.sleep(wait);
  }

  /** Waits this long, or until `wake`. */
  sleep(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      this.#wake = resolve;
      // A timer cannot count further, and would fire at once.
      if (milliseconds < 2 ** 31) setTimeout(resolve, milliseconds);
    });
  }

  wake() {
    this.#wake();
  }
}
