<?xml version="1.0" encoding="UTF-8"?>
<Order xmlns="urn:example:order:v2" xmlns:c="urn:example:common" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" version="2.0" profile="basic" status="new" rush="false" revision="1">
  <OrderID>7</OrderID>
  <Placed>2024-01-01T00:00:00Z</Placed>
  <Buyer xsi:type="c:PersonType">
    <c:Name>A buyer</c:Name>
  </Buyer>
  <Payment>
    <Card>0A1B</Card>
  </Payment>
  <Line number="1" tags="plain">
    <SKU>ZZ-000</SKU>
    <Quantity>1</Quantity>
    <Price currency="EUR">1.00</Price>
  </Line>
  <c:Total currency="EUR">1.00</c:Total>
</Order>