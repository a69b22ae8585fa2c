<?xml version="1.0" encoding="UTF-8"?>
<library>
  <book language="en">
    <author>Emily Brontë</author>
    <title>Wuthering Heights</title>
  </book>
  <book language="de">
    <author>Franz Kafka</author>
    <title>Der Process</title>
  </book>
  <book language="en">
    <title>Frankenstein; or, The Modern Prometheus</title>
    <author>Mary Shelley</author>
  </book>
  <book language="en">
    <title>=1+1</title>
    <author>@anonymous</author>
  </book>
</library>
