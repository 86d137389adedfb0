"""Puts the style, the script and the WebAssembly module into one page.

usage: assemble.py SCRIPT MODULE JANSSON_LICENCE OUTPUT
"""
import base64
import hashlib
import re
import sys
from pathlib import Path

WEB = Path(__file__).parent


def digest(text: str) -> str:
    """As a content security policy names the one script or style that it allows."""
    return "'sha256-" + base64.b64encode(hashlib.sha256(text.encode()).digest()).decode() + "'"


def main(script_file: Path, module: Path, licence: Path, output: Path) -> None:
    script = script_file.read_text(encoding="utf-8")
    style = (WEB / "page/style.css").read_text(encoding="utf-8")
    parts = {
        # The browser then refuses any other script, and any request.
        "policy": f"default-src 'none'; script-src {digest(script)} 'wasm-unsafe-eval'; style-src {digest(style)}; "
                  "img-src data:; base-uri 'none'; form-action 'none'",
        "style": style,
        "script": script,
        "module": base64.b64encode(module.read_bytes()).decode(),
        "licence": licence.read_text(encoding="utf-8"),
    }
    page = (WEB / "page/index.html").read_text(encoding="utf-8")
    output.write_text(re.sub(r"\{\{(\w+)\}\}", lambda found: parts[found[1]], page), encoding="utf-8")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
