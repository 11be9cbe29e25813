<values/>
<values pair="1 2.5" pin="0042" share="5" version="1.00" sides="top far-left"><sign>&lt;=</sign><sign>-</sign><sign/><sign>1.0</sign><sign>10</sign><sign>a,b</sign><sign>Self</sign><sign>EUR</sign><sign>eur</sign></values>
<values sides=""><limit>none</limit><limit>07</limit><when>1999</when><numbers>1 INF</numbers><numbers/></values>
<values><amount>+0.1000000000000000000010</amount><serial>730750818665451459101842</serial><at>2024-01-01T24:00:00</at><at>2024-01-01T10:00:00.50+00:00</at><code xmlns:app="urn:app">app:Quota</code></values>
<gaps><required>1</required></gaps>
<gaps xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><required xsi:nil="true"/><optional xsi:nil="true"/><many>1</many><many xsi:nil="true"/><reading xsi:nil="true" reason="lost"/><retries/><usual reason="r"/><on/><off xsi:nil="true"/><on>false</on></gaps>
<gaps><required>1</required><optional/><reading reason="r">2</reading><retries>0</retries><usual>1</usual></gaps>
<count xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="values.xsd">-5</count>
<link xmlns:a="urn:a" xmlns:b="urn:b"><to>a:x</to><via kind="b:y"/></link>
