const MM_PER_INCH = 25.4;

/**
 * @param {number} value
 * @param {number} least
 * @param {number} most
 */
export function clamp(value, least, most) {
  return Math.max(least, Math.min(value, most));
}

/**
 * The index of the last entry whose key is at most `limit`, or 0 if there is none.
 * @template T
 * @param {T[]} sorted
 * @param {(entry: T) => number} keyOf
 * @param {number} limit
 */
export function lastUpTo(sorted, keyOf, limit) {
  let [low, high] = [0, sorted.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    [low, high] = keyOf(sorted[middle]) <= limit ? [middle, high] : [low, middle - 1];
  }
  return low;
}

/**
 * From `first` up to and including `last`.
 * @param {number} first
 * @param {number} last
 */
export function range(first, last) {
  return Array.from({ length: Math.max(0, last - first + 1) }, (_, step) => first + step);
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * @param {number} dots
 * @param {number} dpi
 */
export function paperLength(dots, dpi) {
  const mm = Math.round((dots * MM_PER_INCH) / dpi);
  return mm < 1000 ? `${mm} mm` : `${(mm / 1000).toFixed(1)} m`;
}

/** @param {number} byte */
export function hex(byte) {
  return byte.toString(16).padStart(2, "0");
}
