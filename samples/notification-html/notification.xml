<?xml version="1.0" encoding="UTF-8"?>
<build project="warehouse &lt;/title>" number="412" passed="false">
  <agent os="linux"><load>0.4</load></agent>
  <change id="9f2c1e">Count pallets &amp; crates apart</change>
  <change id="77ab03"><![CDATA[<script>alert("hello")</script>]]></change>
  <log>expected 3 &lt; 2 in StockTest</log>
  <link>https://ci.example/warehouse/412?tab=log&amp;q="stock"</link>
  <link>javascript:alert(1)</link>
</build>
