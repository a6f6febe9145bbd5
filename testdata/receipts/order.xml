<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/">
  <s:Body>
    <epos-print xmlns="http://www.epson-pos.com/schemas/2011/03/epos-print">
      <text align="center" width="2" height="2">Table 4&#10;</text>
      <text align="left" width="1" height="1">1 Crème brûlée  €5.20&#10;</text>
      <cut/>
    </epos-print>
  </s:Body>
</s:Envelope>
