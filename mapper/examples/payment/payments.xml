<?xml version="1.0" encoding="UTF-8"?>
<PaymentRun xmlns="urn:example:payments">
  <Due>2025-03-31+01:00</Due>
  <Debtor><Name>Example Bakery</Name><IBAN>XX00 0000 0000 0001</IBAN></Debtor>
  <Payments>
    <!-- Flour, March -->
    <Payment reference='INV-1042' urgent="1">
      <Amount currency="EUR">1205.00</Amount>
      <Creditor><Name>Example Mill &amp; Co</Name><IBAN>XX00 0000 0000 0002</IBAN></Creditor>
    </Payment>

    <Payment reference='RENT-04'>
      <Amount currency="CHF">980.50</Amount>
      <Creditor><Name>Example Estates</Name><AccountNumber>0003</AccountNumber></Creditor>
      <Message><![CDATA[Shop <ground floor>]]></Message>
    </Payment>
  </Payments>
</PaymentRun>
