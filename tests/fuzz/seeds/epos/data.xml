<epos-print><image width="3" height="2" mode="gray16">Dw8PDw==</image><image width="8" height="1">/w==</image><barcode type="code128" hri="both">{Ba\\</barcode><command>1b40</command></epos-print>
