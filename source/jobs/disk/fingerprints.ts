const printRange = 2 ** 52;

/** A hash of 52 bits, never zero. It stands in the journal, so it must never change. */
export function fingerprintOf(text: string): number {
  let [low, high] = [0x811c9dc5, 0x2545f491];
  for (let at = 0; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    low = Math.imul(low ^ unit, 0x9e3779b1);
    low ^= low >>> 15;
    high = Math.imul(high + low, 0x85ebca6b);
    high ^= high >>> 13;
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0) || 1;
}

/** Combines prints in any order to the same result. */
export function addFingerprints(first: number, second: number): number {
  return (first + second) % printRange;
}

/** A small number for each of many texts, in about twenty bytes apiece, however long they are. */
export class FingerprintTable {
  private keys = new Float64Array(64);
  private values = new Uint8Array(64);
  private count = 0;

  /** Zero for a text that was never set. */
  get(text: string): number {
    return this.values[this.slotOf(fingerprintOf(text))] ?? 0;
  }

  set(text: string, value: number): void {
    this.put(fingerprintOf(text), value);
    if (this.count > this.keys.length * 0.7) this.grow();
  }

  private put(key: number, value: number): void {
    const slot = this.slotOf(key);
    if (this.keys[slot] === 0) this.count++;
    this.keys[slot] = key;
    this.values[slot] = value;
  }

  private slotOf(key: number): number {
    const { keys } = this;
    let slot = key % keys.length;
    while (keys[slot] !== 0 && keys[slot] !== key) slot = (slot + 1) % keys.length;
    return slot;
  }

  private grow(): void {
    const { keys, values } = this;
    this.keys = new Float64Array(keys.length * 2);
    this.values = new Uint8Array(keys.length * 2);
    this.count = 0;
    for (const [slot, key] of keys.entries()) if (key !== 0) this.put(key, values[slot] ?? 0);
  }
}
