<?xml version="1.0" encoding="UTF-8"?>
<Terrain xmlns="urn:example:terrain" xmlns:gml="http://www.opengis.net/gml/3.2"
         xmlns:xlink="http://www.w3.org/1999/xlink">
  <gml:TriangulatedSurface gml:id="hill">
    <gml:patches>
      <gml:Triangle>
        <gml:exterior>
          <gml:LinearRing>
            <gml:posList>0 0 100  40 0 100  40 40 130  0 0 100</gml:posList>
          </gml:LinearRing>
        </gml:exterior>
      </gml:Triangle>
      <gml:Triangle>
        <gml:exterior>
          <gml:LinearRing>
            <gml:pointProperty xlink:href="#gate"/>
            <gml:pointProperty xlink:href="#peak"/>
            <gml:pointProperty xlink:href="#well"/>
            <gml:pointProperty xlink:href="#gate"/>
          </gml:LinearRing>
        </gml:exterior>
      </gml:Triangle>
    </gml:patches>
  </gml:TriangulatedSurface>
  <gml:Surface gml:id="yard">
    <gml:patches>
      <gml:Rectangle>
        <gml:exterior>
          <gml:LinearRing>
            <gml:posList>0 -10 100  40 -10 100  40 0 100  0 0 100  0 -10 100</gml:posList>
          </gml:LinearRing>
        </gml:exterior>
      </gml:Rectangle>
    </gml:patches>
  </gml:Surface>
  <gml:Point gml:id="gate"><gml:pos>0 0 100</gml:pos></gml:Point>
  <gml:Point gml:id="peak"><gml:pos>40 40 130</gml:pos></gml:Point>
  <gml:Point gml:id="well"><gml:pos>0 40 130</gml:pos></gml:Point>
</Terrain>
