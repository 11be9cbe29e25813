<?xml version="1.0" encoding="UTF-8"?>
<!-- One day of a made-up shop, for docs/tutorial.md. -->
<orders xmlns="urn:example:shop" xmlns:wh="urn:example:warehouse" date="2024-03-04">
  <order id="1041" status="shipped">
    <customer country="NO">Fjord Café</customer>
    <lines>
      <line sku="TEA-007" wh:bin='A4'>
        <name>Assam, 1 kg</name>
        <quantity>2</quantity>
        <price>24.50</price>
      </line>
      <line sku="CUP-210" wh:bin='C1'>
        <name>Cup &amp; saucer</name>
        <quantity>12</quantity>
        <price>6.00</price>
      </line>
    </lines>
  </order>

  <order id="1042" status="open">
    <customer country="DE">Teehaus am Markt</customer>
    <lines>
      <line sku="TEA-007" wh:bin='A4'>
        <name>Assam, 1 kg</name>
        <quantity>5</quantity>
        <price>22.00</price> <!-- agreed by phone -->
      </line>
      <line sku="POT-033" wh:bin='B2'>
        <name>Teapot</name>
        <quantity>1</quantity>
        <price>39.90</price>
      </line>
    </lines>
    <note><![CDATA[Deliver before 10:00 -> side door]]></note>
  </order>

  <order id="1043" status="open">
    <customer country="IE">Harbour Hotel</customer>
    <lines>
      <line sku="CUP-210" wh:bin='C1'>
        <name>Cup &amp; saucer</name>
        <quantity>40</quantity>
        <price>5.25</price>
      </line>
    </lines>
  </order>
</orders>
