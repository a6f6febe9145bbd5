"""Lint names a cause that lies outside the job's commands, and never sees one in ordinary text."""

import json
import random

import pytest

# Each language, with the pages that hold it. The first is the one that programs choose most.
TEXTS = [
    ("cp1252 cp850 cp858", "Café crème brûlée Reçu à bientôt Hôtel Pâtes Noël l'été Thé glacé "
     "Règlement espèces DÉJEUNER Éclair N° d'hôte crêpe maïs «Merci» Sous-total"),
    ("cp1252 cp850 cp437", "Straße Größe Käse Brötchen für Müller Öl Äpfel Rückgeld süß GRÜßE "
     "Getränke schön KÄSE Döner m² 20°C ½ Übergröße"),
    ("cp1252 cp850 cp437", "Año niño Jamón Menú Café ¡Gracias! ¿Qué? 1º 2ª Nº Dirección Artículo "
     "pingüino Teléfono más está ESPAÑA Ñandú"),
    ("cp1252 cp850 cp860", "Pão ação São João Maçã Preço Cartão você Água Açúcar é à Informações "
     "não avô DESCRIÇÃO Nº Crédito"),
    ("cp1252 cp850 cp865", "Smør Rødgrød på Blåbær Æble Øl beløb kjøpt Åben væk FLØDE å"),
    ("cp1252 cp850 cp861", "Þakka þér Verð Mjólk Brauð Kvittun Samtals ýsa Ísland á Æði fæða"),
    ("cp1250 cp852 iso8859-2", "Dziękujemy Żółć Łódź Gotówka ilość sprzedaż Masło Śmietana pączek "
     "zł źródło część Wartość KSIĄŻKA"),
    ("cp1250 cp852 iso8859-2", "Děkujeme Účtenka Množství Příliš žluťoučký kůň Kč Číslo Řízek "
     "návštěvu Šťáva zboží"),
    ("cp1250 cp852", "Köszönjük Összesen Árvíztűrő tükörfúrógép Készpénz Fizetendő sör ÁFA Üdítő"),
    ("cp1254 cp857", "Teşekkürler Fiş İstanbul Çay Yoğurt Işık ödeme Şeker sığır ÜRÜN Ağırlık çığ"),
    ("cp1257 cp775", "Ačiū Grąža Sūris Mokėti Šaltibarščiai pirkėjas žuvis Kvitų Iš viso"),
    ("cp1251 cp866 cp855", "Спасибо за покупку Итого Молоко Хлеб Кассир Наличные Сдача ЧЕК Товар "
     "чай Скидка СберБанк кВт №5 USB-кабель iPhone 0,5л мЛ ЮKassa Цена"),
    ("cp1251 cp1125", "Дякуємо Сума Готівка Їжа Решта Касир ґудзик Знижка ПДВ Молоко Хлiб Товар"),
    ("cp1253 cp737 iso8859-7", "Ευχαριστούμε Σύνολο Καφές Μετρητά ΑΠΟΔΕΙΞΗ Ρέστα Ποσότητα νερό "
     "ΦΠΑ Ψωμί και Τιμή"),
    ("cp1255 cp862", "תודה רבה חשבונית מזומן עודף לחם חלב מחיר כמות שלום סה\"כ לתשלום"),
    ("cp1256 cp720", "شكرا لزيارتكم المجموع فاتورة السعر الكمية قهوة نقدا الضريبة ماء"),
    ("cp1258", "Phơ Bánh mì Cà phê Trà đá Cơm Thư Đơn giá"),
    ("cp437", "┌──┬──┐ │Tea│Milk│ ╔TOTAL╗ ┤Menu├ └Extra ═Total═ ░▒▓ 10µF 5kΩ πr² a±b x÷y √2 "
     "α-acid ¼ £2.50 ¥300 A─B ╠═╬═╣ ■Item kW·h ≥18 ½kg ─═─═─═ ╟─┼─╢ ╞═╪═╡ 2ú"),
]
PLAIN = ("SIZE TEXT PRINT CLS GAP N P1 POST GET HTTP Table #27 #29 @ 27 29 64 86 97 112 27,50 "
         "29.86 2.50 1 0 2 1B 1D 40 Flat ESC GS Why??? ? (27) [29] $27 10% x2 C:\\new Ref 0x1F "
         "<new> ^ ! https://example.com/r?id=1b40 27/12/24 12:27:29 "
         "Tea Total char Chris vb 1h").split()


def lint(platen, jobs, *options):
    """The findings of each job, from one run. An empty job at the end settles its exit status."""
    for number, job in enumerate(jobs + [b""]):
        (platen.folder / f"{number}.bin").write_bytes(job)
    names = [f"{number}.bin" for number in range(len(jobs) + 1)]
    said = platen("lint", *names, "--input", "raw", "-f", "json", *options, status=1).stdout
    found = json.loads(said)["diagnostics"]
    return [[entry for entry in found if entry["file"] == name] for name in names[:-1]]


def codes(findings):
    return [entry["code"] for entry in findings]


def receipt(chance, words, lines):
    return "".join(" ".join(chance.sample(words, 2))[:40] + chance.choice(["", " 2.50", ":", "."])
                   + "\n" for _ in range(lines))


def encodable(words, page):
    return [word for word in words if word.encode(page, "ignore").decode(page) == word]


@pytest.fixture
def numbers(platen):
    pages = json.loads(platen("profiles", "default", "-f", "json").stdout)["code_pages"]
    return {name: int(number) for number, name in pages.items()}


def test_text_in_its_own_page_is_quiet(platen, numbers):
    chance = random.Random(1)
    jobs = []
    for pages, text in TEXTS:
        for page in pages.split():
            words = encodable(text.split() + text.upper().split() + text.title().split(), page)
            jobs += [b"\x1bt%c" % numbers[page] + receipt(chance, words, lines).encode(page)
                     for lines in [1] * 30 + [3, 10, 40]]
    chart = b"".join(bytes(range(row, row + 32)) + b"\n" for row in (128, 160, 192, 224))
    jobs += [b"\x1bt%c" % number + chart for number in numbers.values()]
    assert [entry["message"] for found in lint(platen, jobs) for entry in found
            if entry["code"] == "wrong-code-page"] == []


def test_words_that_other_languages_use_are_quiet(platen):
    chance = random.Random(2)
    jobs = ["".join(" ".join(chance.choices(PLAIN, k=chance.randint(1, 4)))[:48] + "\n"
                    for _ in range(3)).encode() for _ in range(1500)]
    jobs += [b"%s\n" % chance.randbytes(16).hex().encode() for _ in range(300)]
    jobs += [b"%d,%d,%d,%d,%d\n" % tuple(sorted(chance.sample(range(20, 70), 5)))
             for _ in range(300)]
    assert [(job, codes(found)) for job, found in zip(jobs, lint(platen, jobs)) if found] == []


@pytest.mark.parametrize("selected", ["cp437", "cp850", "cp1252", "cp866"])
def test_the_cure_for_a_wrong_page_gives_the_text_back(platen, numbers, selected):
    cases = [(text, page) for pages, text in TEXTS[:-2] for page in pages.split()[:2]
             if text.encode(page, "ignore").decode(selected, "replace") != text]
    jobs = [b"\x1bt%c" % numbers[selected] + "\n".join(text.split() + [""]).encode(page, "ignore")
            for text, page in cases]
    named = 0
    for (text, page), job, found in zip(cases, jobs, lint(platen, jobs)):
        for cure in [entry["cure"] for entry in found if entry["code"] == "wrong-code-page"]:
            cured = platen.render(b"\x1bt%c" % int(cure.split()[3]) + job[3:], "txt").decode()
            assert sorted(cured.split()) == sorted(job[3:].decode(page).split()), (page, cure)
            named += 1
    assert named >= 0.75 * len(cases)


@pytest.mark.parametrize("text, page, selected, model, number", [
    ("Café", "cp1252", 0, "default", 16), ("Total 2,50 €", "cp1252", 0, "default", 16),
    ("£4.20", "cp1252", 0, "default", 16), ("Grüße", "cp1252", 2, "default", 16),
    ("Café crème", "cp850", 16, "default", 2), ("Jamón y niño", "cp1252", 0, "default", 16),
    ("Спасибо за покупку", "cp1251", 17, "default", 46), ("Спасибо", "cp866", 0, "default", 17),
    ("Dziękujemy, Masło", "cp852", 16, "default", 18), ("Café crème", "cp1252", 0, "tm-t88v", 16),
    ("ИТОГО К ОПЛАТЕ", "cp1251", 17, "default", 46), ("Итого 100", "cp1251", 0, "default", 46),
    ("Año", "cp1252", 0, "default", 16), ("Total: 5€", "cp1252", 0, "default", 16),
])
def test_one_line_in_a_wrong_page(platen, text, page, selected, model, number):
    [found] = lint(platen, [b"\x1bt%c%s\n" % (selected, text.encode(page))], "-p", model)
    assert codes(found) == ["wrong-code-page"]
    assert text in found[0]["message"] and f"ESC t {number} " in found[0]["cure"]


LANGUAGES = [
    ("TSPL", b"SIZE 4,3\nGAP 0,0\nCLS\nBOX 1,1,9,9,2\nPRINT 1,1\n"),
    ("TSPL", b"\x1b@SIZE 5.5 mm, 4 mm\r\nCLS\r\nBITMAP 0,0,2,2,0,\x1b\x01\x1d\x05\r\nPRINT 1\r\n"),
    ("CPCL", b"! U1 SETLP 7 0 24\r\nTea\r\n"),
    ("CPCL", b"! 0 200 200 210 1\nCENTER\nT 4 0 30 40 Tea\nFORM\nPRINT\n"),
    ("ZPL", b"CT~~CD,~CC^~CT~\r\n^XA^MMT^PW400^FT9,9^FDTea^FS^PQ1^XZ"),
    ("EPL", b"I8,A,001\r\nq400\r\nN\r\nB10,10,0,1,2,2,50,B,\"123\"\r\nP1,1\r\n"),
    ("HTTP", b"OPTIONS /cgi-bin/epos/service.cgi?devid=p HTTP/1.1\r\nHost: till\r\n\r\n"),
    ("TLS", b"\x16\x03\x01\x02\x00\x01\x00\x01\xfc\x03\x03"),
    ("Star", b"\x1b@\x1b\x1eF\x00\x1bi\x01\x01Cafe\n\x1bd\x02"),
    ("Star", b"\x1b@\x1bECafe\x1bF\n\x1bd3"),
    ("Star", b"\x1b@\x1b*rR\x1b*rA\x1b*rP0\0b\x01\x00\xff\x1b*rB"),
    ("OPOS", b"\x1b@Cafe\n\x1b|N\x1b|2CTea\n\x1dV\x01"),
    ("PCL", b"\x1bE\x1b&l26A\x1b(s0p10h12VTea\r\n\x1bE"),
    ("ESC/P", b"\x1b@\x1b(U\x01\x00\x0aTea\r\n\x0c"),
    ("ESC/P", b"\x1b@\x1bC\x21\x1b\x0fTea\x12\r\n\x0c"),
]


def test_another_language_is_the_only_finding(platen):
    for (name, job), found in zip(LANGUAGES, lint(platen, [job for _, job in LANGUAGES])):
        assert codes(found) == ["other-language"] and name in found[0]["message"], job


def test_one_foreign_command_is_not_another_language(platen):
    jobs = [b"\x1b@\x1b\x1da\x01\x1d!\x11Tea\n\x1dVB\x00", b"\x1b@\x1bE\x01Tea\x1bF\n\x1bd\x03"]
    for found in lint(platen, jobs):
        assert "unknown-command" in codes(found)


def test_the_server_names_the_language_too(serve):
    server = serve()
    server.send(LANGUAGES[6][1])
    assert codes(server.record(1)["diagnostics"]) == ["other-language"]


def test_spelt_commands(platen):
    jobs = [b"\x1b@" + text.encode() + b"\n" for text in r"""
        \x1b\x61\x01Tea | \033a\001Tea | \u001dV1 | \27@ | 0x1B 0x40 | 0x1d, 'V', 1 | <ESC>a1 | \e@
        [GS]V0 | {ESC}E | Chr(29) & "V" | CHR$(&H1B);"a" | #27#112#0#25#250 | #27'@'
        $1B$40$1B$61$01
        27,112,0,25,250 | 27 112 48 55 121 | 29,86,66,0 | 1B 70 00 19 FA | 1D 56 00
        1b401b6101
        %1B%40%1Ba%01 Tea\r\n | x1Bx70x00x19xFA | <27><112><0><25><250> | 1Bh 40h | ^[@ | &#27;@
        "Tea" & vbCrLf | ESC + "a" | <1D><56><00> | Tea\n | 1B6101Tea | #27#97#1Tea
        &H1B&H61 | \027@Tea""".replace("\n", " | ").split(" | ")[1:]]
    assert [job for job, found in zip(jobs, lint(platen, jobs))
            if codes(found) != ["spelled-commands"]] == []


def test_an_ascii_encoder(platen):
    dots = random.Random(3).choices(b"\0\xff\xff\xf0\x0f", k=480)
    jobs = [b"\x1b*\x21\xa0\0" + bytes(dots) + b"\n", b"\x1dv0\0\x10\0\x1e\0" + bytes(dots),
            "Café crème\n".encode("cp1252"), "Спасибо за покупку\n".encode("cp866")]
    mangled = [bytes(byte if byte < 128 else 63 for byte in job) for job in jobs]
    assert [codes(found) for found in lint(platen, mangled)] == [["ascii-mangled"]] * len(jobs)
    assert not any("ascii-mangled" in codes(found) for found in lint(platen, jobs))


def test_stripes_between_raster_bands(platen):
    def band(rows, dots=b"\xff" * 8):
        return b"\x1dv0\0\x08\0%c\0" % rows + dots * rows

    framed = b"\x1dv0\0\x08\0\xc8\0" + b"\xff" * 1600
    left, right = b"\xff" * 4 + bytes(4), bytes(4) + b"\xff" * 4
    striped = [b"\n".join([band(24), band(24), band(7)]), b"\x1bJ\x02".join([band(8)] * 9)]
    whole = [band(24) * 3, b"\n".join([band(24)] * 2), b"\n".join([framed] * 3),
             b"\n".join([band(24, left), band(24, right), band(24, left)]),
             b"Tea\n".join([band(24)] * 3), band(24) + b"\n" + band(24) + b"\n\n" + band(24)]
    assert [codes(found) for found in lint(platen, striped + whole)] == (
        [["image-stripes"]] * len(striped) + [[]] * len(whole))


def test_a_job_that_only_feeds_or_cuts_has_done_its_work(platen):
    jobs = [b"\n\n", b"\x1b@\x1bd\x05\x1dV\x01", b"\x1bJ\x40", b"\x1bi", b"\x1b@", b"  \n"]
    assert [codes(found) for found in lint(platen, jobs)] == [[]] * 4 + [["nothing-printed"]] * 2


@pytest.mark.parametrize("job, model, setting", [
    (b"\x1bL", "pos-58", "commands.add=ESC L"),
    (b"\x1d(k\x03\x006C\x03", "tm-t88v", "symbols.types=48-54"),
    (b"\x1bt\x63", "default", "code_pages.99=cp1252"),
    (b"\x1dv0\0\x40\0\1\0" + b"\xff" * 64, "default-58", "paper.width=512"),
    (b"-" * 34 + b"\n", "default-58", "paper.width=408"),
])
def test_a_cure_names_the_key_that_would_settle_it(platen, job, model, setting):
    first = lint(platen, [job], "-p", model)[0][0]
    assert setting.split("=")[0] + "=" in first["cure"]
    assert first["code"] not in codes(lint(platen, [job], "-p", model, "--set", setting)[0])
