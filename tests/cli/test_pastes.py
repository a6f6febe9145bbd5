"""Pasted code and notations are read exactly, or refused with their line."""

import json
import subprocess

import pytest

TEA = b"\x1b@\x1ba\x01Tea\n"


def samples(text):
    return [sample.strip("\n") + "\n" for sample in text.split("\n--\n")]


# Each of these sends TEA.
READ = samples(r'''
import socket
s = socket.socket(socket.AF_INET, socket.SOCK_STREAM)
s.connect(("192.0.2.2", 9100))
s.sendall(b"\x1b@")  # reset
s.sendall("\x1ba\x01Tea\n".encode("cp437"))
s.close()
--
def main():
    with open("/dev/usb/lp0", "wb") as f:
        f.write(b"\x1b@" b"\x1ba\x01")
        f.write(bytes([84, 101, 97]) + bytes([10]))
--
from escpos.printer import Usb
p = Usb(0x04b8, 0x0202)
p._raw(b'\x1b@\x1ba\x01Tea\n')
--
start = b"\x1b@"
text = b"\x1ba\x01Tea\n"
port.write(start)
port.write(text)
--
start = b"\x1b@"
job = start + b"\x1ba\x01"
job = job + b"Tea"
job += b"\n"
os.write(fd, job)
--
job = bytearray()
job.extend(b"\x1b@\x1ba\x01")
job += b"Tea\n"
--
job: bytes = b"".join([b"\x1b@", b"\x1ba\x01", b"Tea\n"])
--
print("\x1b@\x1ba\x01Tea\n", end="")
--
>>> print(d.output)
b'\x1b@\x1ba\x01Tea\n'
--
Out[3]: b'\x1b@\x1ba\x01Tea\n'
--
2026-01-02 12:00:01,123 [DEBUG] till.printer: sending b'\x1b@\x1ba\x01Tea\n' (9 bytes)
--
[12:00:01] TX: b'\x1b@'
[12:00:02] TX: b'\x1ba\x01Tea\n'
--
I send this, and nothing happens.
[27, 64, 27, 97, 1, 84, 101, 97, 10]
What is wrong with it?
--
My code:
job = "\x1b@\x1ba\x01" \
    "Tea\n"
--
win32print.WritePrinter(handle, b"\x1b@\x1ba\x01Tea\n")
--
I/flutter (12345): [27, 64, 27, 97, 1, 84, 101, 97, 10]
--
write(3, "\33@\33a\1Tea\n", 9) = 9
--
var job = new List<byte>() { 27, 64, 27, 97, 1, 84, 101, 97, 10 };
--
socket.getOutputStream().write("\u001b@\u001ba\001Tea\n".getBytes(Charset.forName("UTF-8")));
--
port.write_all(&[27, 64, 27, 97, 1, 84, 101, 97, 10]).unwrap();
--
print $fh "\e@\ea\x01Tea\n";
--
CHAR(27) || '@' || CHAR(27) || 'a' || CHAR(1) || 'Tea' || CHAR(10)
--
write!(port, "\x1b@\x1ba\x01Tea\n")
--
let job = "\u{1B}@\u{1B}a\u{1}Tea\n".data(using: .ascii)
--
job = b"\x1b@\x1ba\x01Tea\n"
print(job)
print(job.hex())
--
{length = 9, bytes = 0x1b401b61 01546561 0a}
--
imprimir("\x1b@\x1ba\x01Tea\n")
--
public void print() throws IOException {
    OutputStream out = socket.getOutputStream();
    out.write(new byte[]{0x1B, 0x40, 0x1B, (byte) 0x61, 0x01});
    out.write("Tea\n".getBytes(StandardCharsets.US_ASCII));
    out.flush();
}
--
public class Till {
    public static void main(String[] args) {
        Socket socket = new Socket("192.0.2.2", 9100);
        PrintWriter writer = new PrintWriter(socket.getOutputStream());
        writer.print("\u001b@\u001ba\u0001Tea\n");
        writer.close();
    }
}
--
byte[] job = {27, 64, 27, 97, 1, 'T', 'e', 'a', '\n'};
try {
    out.write(job, 0, job.length);
} catch (IOException e) {
    e.printStackTrace();
}
--
StringBuilder sb = new StringBuilder();
sb.append("\u001b@").append("\u001ba\u0001");
sb.append("Tea\n");
out.write(sb.toString().getBytes("GBK"));
--
String job = (char) 27 + "@" + (char) 27 + "a" + (char) 1 + "Tea\n";
--
string s = "\x001b@" + "\x1b" + "a\x01" + "Tea\n";
RawPrinterHelper.SendStringToPrinter(printerName, s);
--
var bytes = Encoding.GetEncoding(850).GetBytes("\u001b@\u001ba\u0001Tea\n");
stream.Write(bytes, 0, bytes.Length);
--
val job = byteArrayOf(0x1B, 0x40, 0x1B, 0x61, 1) + "Tea\n".toByteArray()
--
const net = require('net');
const client = net.connect(9100, '192.0.2.2', () => {
  client.write(Buffer.from([0x1b, 0x40]));
  client.write('\x1ba\x01Tea\n');
  client.end();
});
--
var data = [
  '\x1B' + '\x40', // reset
  '\x1B', 'a', '\x01',
  'Tea\n',
];
qz.print(config, data);
--
'\x1B' + '\x40',
'\x1Ba\x01Tea\n',
--
let job = [];
job.push(0x1b, 0x40);
job.push(0x1b, 0x61, 1, 84, 101, 97, 10);
await writer.write(new Uint8Array(job));
--
{ type: 'Buffer', data: [ 27, 64, 27, 97, 1, 84, 101, 97, 10 ] }
--
{"printer": "Till", "data": ["\u001b@", "\u001ba\u0001", "Tea\n"]}
--
[[27, 64], [27, 97, 1], [84, 101, 97], [10]]
--
<?php
$fp = fsockopen("192.0.2.2", 9100);
$job = "\x1b@";
$job .= chr(27)."a".chr(1);
fwrite($fp, $job);
fwrite($fp, 'Tea' . "\n");
fclose($fp);
--
echo "\x1b@\x1ba\x01";
echo "Tea\n";
--
#include <stdio.h>
int main(void)
{
    const char job[] = "\x1b@\033a\001"
                       "Tea\n";
    fwrite(job, 1, sizeof(job) - 1, stdout);
    return 0;
}
--
write(fd, "\033@\033a\001Tea\n", 9);
--
printf("\033@\033a\001Tea\n");
--
_, err := conn.Write([]byte("\x1b@\x1ba\x01Tea\n"))
--
let job = vec![0x1b, 0x40, 0x1b, 0x61, 1, 84, 101, 97, 10];
--
let job: [UInt8] = [0x1b, 0x40, 0x1b, 0x61, 1, 84, 101, 97, 10]
--
port.write "\e@\ea\x01Tea\n"
--
Dim job As String = Chr(27) & "@" & Chr(&H1B) & "a" & Chr(1) & _
    "Tea" & vbLf
--
Dim job As Byte() = New Byte() {&H1B, &H40, &H1B, &H61, 1, 84, 101, 97, 10}
--
Job := #$1B'@' + #27#97#1 + 'Tea'#10;
--
#27#64#27#97#1#84#101#97#10
--
<esc>@<esc>a<1>Tea<lf>
--
[1B]@[1B]a[01]
Tea[0A]
--
{27}@{27}a{1}Tea
--
<27><64><27><97><1><84><101><97><10>
--
X1BX40X1BX61X01 x54x65x61x0a
--
027,064,027,097,001,084,101,097,010
--
  Hexadecimal Dump
To terminate hexadecimal dump,
press FEED button three times.

1B 40 1B 61 01 54 : .@.a.T
65 61 0A          : ea.
*** completed ***
''')

SHELL = samples(r'''
printf '\033@\x1ba\001Tea\n'
--
printf "\\033@\\033a\\001"
printf 'Tea\n'
--
echo -e '\033@\0333\x20Tea'
--
echo -ne "\x1b@\x1b\x70\x00\x19\xfa" | tee
--
echo $'\x1b@\033a1Tea'
''')

# The last line of each gives the line that is named, and a part of the message.
REFUSED = samples(r'''
job = b"\x1b@"
job += name
2 'name'
--
job = header()
job += b"\x1b@Tea\n"
1 header
--
p._raw(b"\x1b@")
p.text("Tea\n")
2 print(job.hex())
--
p._raw(b"\x1b@Tea\n")
p.cut()
2 platen serve
--
for i in range(3):
    s.send(b"\x1b@Tea\n")
1 'for'
--
def cut():
    s.send(b"\x1dV\x00")
s.send(b"\x1b@Tea\n")
3 outside the function
--
s.send(b"\x1b@")
print_logo(s)
2 print_logo
--
job = [27, 64, 27, 97, 2-1]
1 '-1'
--
Serial.write(27);
Serial.write(64);
1 '27'
--
#ifdef CUTTER
fputs("\033i", f);
#endif
1 line 1
--
local s = "\x1b@Tea\10"
1 Lua
--
echo -e "\x1b@Tea $1"
1 placeholder
--
{"command": "\u001b@", "text": "Tea"}
1 second
--
s.send(b"\x1b@" + b"-" * 32)
1 '*'
--
s.send(f"\x1b@Total {total}\n".encode())
1 placeholder
--
s.send("\x1b@Total {}\n".format(total))
1 line 1
--
s.send(b"\x1b@Total %d\n" % total)
1 '%'
--
s.send("\x1b@Café\n".encode("cp437"))
1 encoding
--
s.send("\x1b@\x1bp\x00\x19\xfa".encode())
1 encoding
--
s.send("\x1b@Tea\n".encode("utf-16"))
1 two or more bytes
--
print("\x1b@Tea")
1 line end
--
job = "\x1b@Tea"
print(job)
2 line end
--
print!("\x1b@Total {total}\n");
1 placeholder
--
writeln!(port, "\x1b@Tea")
1 line end
--
let job = "\u{1B}@Café".data(using: .utf8)
1 encoding
--
{length = 60, bytes = 0x1b401b61 01546561 ... 01546561 }
1 shortened
--
a = b"\x1b@"
b = b"Tea\n"
s.send(b + a)
3 order
--
a = b"\x1b@Tea\n"
s.send(a)
s.send(a)
3 'a'
--
a = b"\x1dV\x00"
s.send(b"\x1b@Tea\n")
s.send(a)
3 order
--
ESC = b"\x1b@"
CUT = b"\x1dV\x00"
2 second
--
host = "192.0.2.2"
s.send(b"\x1b@Tea\n")
2 second
--
s.send(b"\x1b@Tea\n")
log.write("sent")
2 second
--
job = b"\x1b@Tea\n"
s.send(job[:2])
2 line 2
--
job = b"\x1b@Tea\n".replace(b"a", b"e")
1 replace
--
s.send(bytes.fromhex("1b40"))
s.send(b"\x1ba\x01Tea\n")
1 mixed
--
job = r"\x1b@Tea\n"
1 no escape
--
TX: b'\x1b@\x10\x04\x01'
RX: b'\x16'
2 second
--
out.write(new byte[]{0x1B, 0x40});
out.write(10);
2 Arrays.toString
--
out.write(new byte[]{0x1B, 0x40});
out.write(logo.getBytes());
2 not certain
--
out.write(new byte[]{0x1B, 0x40, 0x1B, 0x33, (byte) n});
1 'n'
--
out.write(new byte[]{0x1B, 0x40, 0x1B, 0x21, 0x08 | 0x10});
1 '|'
--
byte[] job = {0x1B, 0x40, 0x0A};
out.write(job, 0, 2);
2 length
--
String s = "\u001b@" + getData();
1 getData
--
String s = (char) 27 + (char) 64 + "Tea\n";
1 added
--
out.print("\u001b@");
out.println("Tea");
2 line end
--
string s = "\x1b@\x1bE\x01";
1 \x1bE
--
string s = "\033@Tea\n";
1 octal
--
port.Write($"\u001b@{name}\n");
1 placeholder
--
port.Write("\u001bp\0\u0019\u00fa");
1 BitConverter
--
const job = `\x1b@${name}\n`;
1 placeholder
--
const job = '\x1b@\x1bp\x00\x19\xfa';
socket.write(job);
1 toString('hex')
--
var data = [name, '\x1B@', 'Tea\n'];
1 'name'
--
socket.write('\x1b@');
socket.end('Tea\n');
2 socket.end
--
if (open) { socket.write('\x1bp\x00\x19\x19'); }
1 'if'
--
$job = "\x1b@Total: $total\n";
1 bin2hex
--
$job = "\x1b@" . 'Tea\n';
1 double quotes
--
$job = "\x1b@Café\n";
1 encoding
--
file_put_contents("/dev/usb/lp0", "\x1b@Tea\n");
1 may not be part
--
printf("\033@\033a\000Tea\n");
1 zero byte
--
printf("\033@%s\n", name);
1 line 1
--
echo "\x1b@Tea" > /dev/usb/lp0
1 line 1
--
printf '\033@Tea\n' | iconv -t cp437
1 iconv
--
printf '\033@Tea\n' > /dev/usb/lp0
cat logo.bin > /dev/usb/lp0
2 line 2
--
echo -e \x1b@Tea
1 single quotes
--
s = Chr(27) & "@Tea\n"
1 no escape
--
PRINT #1, CHR$(27);"@";"Tea"
1 line 1
--
{"start": "\u001b@", "text": "Tea\n"}
1 second
--
[{"type": "raw", "data": "\u001b@"}, {"type": "text", "data": "Tea"}]
1 line 1
--
1B 40 1B 61 01 54 65 61 .@.a.Tea
1B 45 01 0A  .F..
2 disagree
''')


def read(platen, text):
    return platen.render(text.encode(), "bin")


@pytest.mark.parametrize("text", READ, ids=range(len(READ)))
def test_what_is_certain_is_read(platen, text):
    assert read(platen, text) == TEA


@pytest.mark.parametrize("text", SHELL, ids=range(len(SHELL)))
def test_a_shells_line_gives_what_the_shell_sends(platen, text):
    assert read(platen, text) == subprocess.check_output(["bash", "-c", text])


@pytest.mark.parametrize("text", REFUSED, ids=range(len(REFUSED)))
def test_the_rest_is_refused_with_its_line(platen, text):
    code, _, last = text.rstrip("\n").rpartition("\n")
    line, words = last.split(" ", 1)
    done = platen("render", "-", "-f", "bin", "-o", "-", data=code.encode(), status=2)
    said = done.stderr.decode()
    assert f"line {line}: " in said and words in said


@pytest.mark.parametrize("text, job", [
    ("27,112,48,55,121", b"\x1bp07y"), ("027.112.000.025.250", b"\x1bp\0\x19\xfa"),
    ("27 112 0 25 250", b"\x1bp\0\x19\xfa"), ("27-112-0-025-250", b"\x1bp\0\x19\xfa"),
    ("29,86,66,0", b"\x1dVB\0"), ("27,105", b"\x1bi"), ("#27'@it''s'#10", b"\x1b@it's\n"),
    ("<ESC>p<NUL><0x19><0xFA>", b"\x1bp\0\x19\xfa"),
    (r"s.write('\x1bp\0\x19\xfa', 'latin1')", b"\x1bp\0\x19\xfa"),
])
def test_a_tills_setting(platen, text, job):
    assert read(platen, text + "\n") == job


@pytest.mark.parametrize("text", ["<ESC> a 1 Tea", "<GS>V66", "<ESC>@<B>Tea", "<ESC>@<10>",
                                  "^[@Tea", "`e@Tea`n", "ESC|cATea", "ESC,p,0,25,250", "␛@Tea",
                                  "~027~112~000~025~250"])
def test_what_could_be_meant_in_two_ways_stays_text_with_a_finding(platen, text):
    found = json.loads(platen.render(text.encode() + b"\n", "json"))["diagnostics"]
    assert [entry["code"] for entry in found if entry["code"] != "utf8-text"] == [
        "spelled-commands"]


@pytest.mark.parametrize("text", ["29/12/24", "27.64", "27.112.0.25", "Table [27] and {29}",
                                  "#27 Tea", "Bob's 'best' tea (2)", "<b>Tea</b>", "x2 Tea"])
def test_ordinary_text_stays_text(platen, text):
    assert read(platen, text + "\n") == text.encode() + b"\n"
