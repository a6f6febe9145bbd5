// Prints with one of the npm clients, and writes what it learnt as JSON.
// Usage: node clients.js TASK HOST PORT
'use strict';

const net = require('node:net');

/** @typedef {(host: string, port: number) => Promise<unknown>} Task */

/** @type {Task} */
async function nodeThermalPrinter(host, port) {
  const { ThermalPrinter, PrinterTypes, CharacterSet } = require('node-thermal-printer');
  const printer = new ThermalPrinter({
    type: PrinterTypes.EPSON,
    interface: `tcp://${host}:${port}`,
    characterSet: CharacterSet.PC858_EURO,
    options: { timeout: 20000 },
  });
  const connected = await printer.isPrinterConnected();
  printer.leftRight('Café', '2.50 €');
  printer.printQR('order 17');
  printer.cut();
  printer.append(Buffer.from([0x1d, 0x72, 1]));
  const reply = await printer.execute({ waitForResponse: true });
  return { connected, reply: Buffer.from(reply).toString('hex') };
}

/** @type {Task} */
async function receiptPrinterEncoder(host, port) {
  const Encoder = require('@point-of-sale/receipt-printer-encoder');
  const job = new Encoder({ language: 'esc-pos', columns: 48 })
    .initialize()
    .codepage('auto')
    .line('Smørrebrød Чай')
    .barcode('4006381333931', 'ean13')
    .newline(4)
    .cut()
    .raw([0x10, 0x04, 4])
    .encode();
  const link = net.connect(port, host).end(job);
  return { reply: Buffer.concat(await link.toArray()).toString('hex') };
}

/**
 * It takes no port: it always uses 9100.
 * @param {string} options
 * @returns {Task}
 */
function receiptio(options) {
  return (host) => require('receiptio').print('^^Order 17\n---\nTea | 2.50', `-d ${host} ${options}`);
}

/** @type {Record<string, Task>} */
const tasks = {
  'node-thermal-printer': nodeThermalPrinter,
  'receipt-printer-encoder': receiptPrinterEncoder,
  'receiptio': receiptio('-p epson'),
  'receiptio-detect': receiptio(''),
  'receiptio-drawer': receiptio('-p epson -q drawer'),
};

const [task, host, port] = process.argv.slice(2);
tasks[task](host, Number(port)).then((result) => console.log(JSON.stringify(result)));
