/**
 * Holds elements for only those entries of a long series that are in sight.
 * @template {HTMLElement} [T=HTMLElement]
 */
export class Layer {
  element = document.createElement("div");
  /** @type {Map<number, T>} */
  shown = new Map();
  #create;

  /** @param {(index: number) => T} create */
  constructor(create) {
    this.#create = create;
  }

  /**
   * Keeps the elements in the order of their entries, as a screen reader needs.
   * @param {number[]} indices Ascending.
   */
  show(indices) {
    const wanted = new Set(indices);
    for (const [index, element] of this.shown) {
      if (!wanted.has(index)) {
        element.remove();
        this.shown.delete(index);
      }
    }
    let next = this.element.firstElementChild;
    for (const index of indices) {
      if (this.shown.has(index)) {
        next = next?.nextElementSibling ?? null;
      } else {
        this.shown.set(index, this.element.insertBefore(this.#create(index), next));
      }
    }
  }

  clear() {
    this.show([]);
  }
}
