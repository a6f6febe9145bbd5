// The application under test. It knows nothing of Platen.
import { once } from "node:events";
import { connect } from "node:net";

/**
 * @param {{host: string, port: number}} address
 * @param {Record<string, number>} prices
 */
export async function printSale(address, prices) {
  const printer = connect(address);
  printer.write("\x10\x04\x04"); // DLE EOT 4: how is the paper?
  const [status] = await once(printer, "data");
  if (status[0] & 0x60) {
    printer.end();
    throw new Error("out of paper");
  }
  const total = Object.values(prices).reduce((sum, price) => sum + price, 0);
  const lines = Object.entries({ ...prices, Total: total }).map(
    ([name, price]) => `${name.padEnd(12)}${price.toFixed(2).padStart(6)}\n`,
  );
  printer.end(`\x1b@${lines.join("")}\x1dVB\x00`, "latin1");
  await once(printer, "close");
}
