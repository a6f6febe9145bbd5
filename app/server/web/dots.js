const INK = [0x22, 0x21, 0x26, 0xff];

/**
 * The paper as a binary PBM holds it. Unlike a PNG it is never decoded whole, so no limit on the
 * size of pictures applies.
 */
export class Dots {
  #rows;
  #rowBytes;

  /** @param {Uint8Array} pbm */
  constructor(pbm) {
    const header = /^P4\n(\d+) (\d+)\n/.exec(String.fromCharCode(...pbm.subarray(0, 32)));
    if (header === null) {
      throw new Error("the server sent a damaged picture");
    }
    this.width = Number(header[1]);
    this.height = Number(header[2]);
    this.#rowBytes = Math.ceil(this.width / 8);
    this.#rows = pbm.subarray(header[0].length);
  }

  /**
   * Draws some rows as ink on a clear ground.
   * @param {number} top
   * @param {number} rowCount
   * @param {number} size Pixels a dot; a whole number.
   */
  draw(top, rowCount, size) {
    const picture = new ImageData(this.width * size, rowCount * size);
    const pixels = new Uint32Array(picture.data.buffer);
    const [ink] = new Uint32Array(Uint8Array.from(INK).buffer);
    const { width, height } = picture;
    for (let y = 0; y < height; y++) {
      const row = this.#rows.subarray((top + Math.floor(y / size)) * this.#rowBytes);
      for (let x = 0; x < width; x++) {
        const dot = Math.floor(x / size);
        pixels[y * width + x] = row[dot >> 3] & (0x80 >> (dot & 7)) ? ink : 0;
      }
    }
    const canvas = document.createElement("canvas");
    [canvas.width, canvas.height] = [width, height];
    canvas.getContext("2d")?.putImageData(picture, 0, 0);
    return canvas;
  }
}
