/** A seeded source of choices (a 32-bit linear congruential generator, read from its high bits). */
export class Random {
  constructor(private state: number) {}

  below(bound: number) {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * bound);
  }

  pick<Item>(items: readonly Item[]) {
    return items[this.below(items.length)];
  }

  digits(count: number) {
    return BigInt(Array.from({ length: count }, (_, index) => (index ? this.below(10) : 1 + this.below(9))).join(""));
  }
}
