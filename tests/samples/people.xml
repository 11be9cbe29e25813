<?xml version="1.0" encoding="UTF-8"?>
<people>
  <!-- Invented records, for the manual and the tests. -->
  <person id="1" active='true'>
    <name>
      <first>Ana</first>
      <last>Müller</last>
    </name>
    <age>42</age>
    <score>1.50</score>
    <addresses>
      <address type="home">
        <street>12 Harbour Street</street>
        <city>Kraków</city>
      </address>
      <address type="work">
        <street>3 Mill Lane</street>
        <city>Oslo</city>
      </address>
    </addresses>
    <note>Prefers tea &amp; biscuits.</note>
  </person>
  <person id="2" active='false'>
    <name>
      <first>Chidi</first>
      <last>Okafor</last>
    </name>
    <score>88.25</score>
    <addresses>
      <address type="home">
        <street>7 Marina Road</street>
        <city>Lagos</city>
      </address>
    </addresses>
  </person>
</people>
