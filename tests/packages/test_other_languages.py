"""The manual's few lines for languages that have no package."""

import pytest

from using import PROGRAM, Project, block_of

# A file, the program around the manual's function, and its command.
LANGUAGES = {
    "php": ("till.php", '<?php\n%s\nassertReceipt("Total $argv[1]\\n", "sale.png");',
            "php till.php"),
    "java": ("Till.java", """class Till { %s
        public static void main(String[] words) throws Exception {
            assertReceipt(("Total " + words[0] + "\\n").getBytes(), "sale.png"); } }""",
             "java Till.java"),
    "csharp": ("till.cs", """using System; using System.Diagnostics; class Till { %s
        static void Main(string[] words) { AssertReceipt(
            System.Text.Encoding.ASCII.GetBytes("Total " + words[0] + "\\n"), "sale.png"); } }""",
               "mcs till.cs && mono till.exe"),
}


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_receipt_is_checked(tmp_path, language):
    file, program, command = LANGUAGES[language]
    project = Project(tmp_path, PROGRAM.parent)
    project.write(file, program % block_of("docs/other-languages.md", language))
    project.run("printf 'Total 9.50\\n' | platen check - --golden sale.png --update")
    project.run(f"{command} 9.50")
    assert "+ Total 9.60" in project.run(f"! ({command} 9.60)")
