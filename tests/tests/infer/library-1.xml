<library xmlns="urn:library" xmlns:dc="urn:dc" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" version="2">
  <books>
    <book id="1" dc:id="a" type="novel" self="true">
      <code>007</code>
      <title xml:lang="en">First</title>
      <dc:title>The first</dc:title>
      <pages>320</pages>
      <price>1.50</price>
      <blurb>A <b>bold</b> tale, <text>told</text> <i>in <b>style</b></i>.</blurb>
    </book>
    <book id="2" type="atlas">
      <code>12</code>
      <title>Second</title>
      <pages xsi:nil="true"/>
      <price>88.25</price>
      <id>B-2</id>
    </book>
  </books>
  <box label="outer"><box label="inner"><string length="3"/></box></box>
</library>
