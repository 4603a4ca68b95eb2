<!DOCTYPE qgis>
<qgis version="3.22.0" styleCategories="Symbology">
  <renderer-v2 type="categorizedSymbol" attr="to_string((&quot;cover_id&quot; - 1) % 7)">
    <categories>
      <category value="0" symbol="0" render="true" label="Covers 1, 8, 15…"/>
      <category value="1" symbol="1" render="true" label="Covers 2, 9, 16…"/>
      <category value="2" symbol="2" render="true" label="Covers 3, 10, 17…"/>
      <category value="3" symbol="3" render="true" label="Covers 4, 11, 18…"/>
      <category value="4" symbol="4" render="true" label="Covers 5, 12, 19…"/>
      <category value="5" symbol="5" render="true" label="Covers 6, 13, 20…"/>
      <category value="6" symbol="6" render="true" label="Covers 7, 14, 21…"/>
    </categories>
    <symbols>
      <symbol name="0" type="fill"><layer class="SimpleFill"><prop k="color" v="230,159,0,255"/></layer></symbol>
      <symbol name="1" type="fill"><layer class="SimpleFill"><prop k="color" v="86,180,233,255"/></layer></symbol>
      <symbol name="2" type="fill"><layer class="SimpleFill"><prop k="color" v="0,158,115,255"/></layer></symbol>
      <symbol name="3" type="fill"><layer class="SimpleFill"><prop k="color" v="240,228,66,255"/></layer></symbol>
      <symbol name="4" type="fill"><layer class="SimpleFill"><prop k="color" v="0,114,178,255"/></layer></symbol>
      <symbol name="5" type="fill"><layer class="SimpleFill"><prop k="color" v="213,94,0,255"/></layer></symbol>
      <symbol name="6" type="fill"><layer class="SimpleFill"><prop k="color" v="204,121,167,255"/></layer></symbol>
    </symbols>
  </renderer-v2>
  <layerGeometryType>2</layerGeometryType>
</qgis>
