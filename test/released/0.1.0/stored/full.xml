<?xml version="1.0" encoding="UTF-8"?>
<Order xmlns="urn:example:order:v2" xmlns:c="urn:example:common" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:ns1="urn:example:other" version="2.0" profile="basic" status="on hold" rush="true" revision="1" c:origin="urn:example:web">
  <OrderID>9007199254740993</OrderID>
  <Placed>2024-02-29T10:15:00+01:00</Placed>
  <c:Reference>Nuts &amp; bolts</c:Reference>
  <Buyer xsi:type="c:PersonType" id="buyer">
    <c:Name>Première cliente</c:Name>
    <c:Born>1990-01-31</c:Born>
  </Buyer>
  <Seller xsi:type="CompanyType" agent="buyer">
    <c:Name>Example Ltd</c:Name>
    <VATNumber>GB 1</VATNumber>
  </Seller>
  <Payment>
    <IBAN>DE00123456780000000000</IBAN>
  </Payment>
  <Line number="1" kind="ns1:tool" tags="heavy sharp">
    <SKU>AB-123</SKU>
    <Quantity>2</Quantity>
    <Price currency="GBP">10.50</Price>
    <Sizes>1.5 2000 INF</Sizes>
    <Limit>5</Limit>
    <Limit>2024-12-31</Limit>
    <Limit>none</Limit>
    <Photo>AQID/w==</Photo>
  </Line>
  <Line number="2" tags="plain">
    <SKU>écrou</SKU>
    <Quantity>100</Quantity>
    <Price currency="EUR">0.05</Price>
  </Line>
  <Shipment line="1"/>
  <Parcel line="2">
    <weight-kg>0.5</weight-kg>
  </Parcel>
  <Pickup line="2"/>
  <Due xsi:nil="true"/>
  <Priority>1</Priority>
  <Terms xml:lang="en">Pay <b>in full</b> within <days>30</days> days.</Terms>
  <History>
    <When>2024-02-29</When>
    <What>placed</What>
    <When>2024-03-01</When>
    <What>held</What>
  </History>
  <Contacts>
    <Mail>desk@example.org</Mail>
    <Phone>100</Phone>
    <Mail>post@example.org</Mail>
  </Contacts>
  <Note title="outer">
    <title>inner</title>
  </Note>
  <Memo>
    <c:from>desk</c:from>
    <c:class>urgent</c:class>
  </Memo>
  <Extra level="2">free <x:any xmlns:x="urn:example:other">thing</x:any></Extra>
  <Extensions ns1:flag="on">
    <c:Deposit currency="USD">5.00</c:Deposit>
    <x:gift xmlns:x="urn:example:other" wrap="yes">Enjoy</x:gift>
  </Extensions>
  <c:Total currency="GBP">26.00</c:Total>
</Order>