<?xml version="1.0" encoding="UTF-8"?>
<!-- Only what is required, and no attribute that has a default. -->
<Order xmlns="urn:example:order:v2" xmlns:c="urn:example:common"
       xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" profile="basic">
  <OrderID>7</OrderID>
  <Placed>2024-01-01T00:00:00Z</Placed>
  <Buyer xsi:type="c:PersonType"><c:Name>A buyer</c:Name></Buyer>
  <Payment><Card>0A1B</Card></Payment>
  <Line number="1"><SKU>ZZ-000</SKU><Quantity>1</Quantity><Price>1.00</Price></Line>
  <c:Total>1.00</c:Total>
</Order>
