<!DOCTYPE qgis>
<qgis version="3.22.0" styleCategories="Symbology">
  <renderer-v2 type="categorizedSymbol" attr="fault">
    <categories>
      <category value="uncovered" label="A shape is not covered" symbol="0" render="true"/>
      <category value="covers_meet" label="Two covers meet" symbol="1" render="true"/>
      <category value="not_convex" label="A cover is not convex" symbol="2" render="true"/>
      <category value="too_large" label="A cover is too large" symbol="3" render="true"/>
      <category value="too_close" label="Two covers are within the gap" symbol="4" render="true"/>
      <category value="not_box" label="A cover is no upright box" symbol="5" render="true"/>
    </categories>
    <symbols>
      <symbol name="0" type="marker" alpha="1">
        <layer class="SimpleMarker" enabled="1">
          <Option type="Map">
            <Option type="QString" name="name" value="cross_fill"/>
            <Option type="QString" name="color" value="220,30,30,160"/>
            <Option type="QString" name="outline_color" value="220,30,30,255"/>
            <Option type="QString" name="size" value="3.5"/>
          </Option>
        </layer>
      </symbol>
      <symbol name="1" type="marker" alpha="1">
        <layer class="SimpleMarker" enabled="1">
          <Option type="Map">
            <Option type="QString" name="name" value="circle"/>
            <Option type="QString" name="color" value="240,140,0,160"/>
            <Option type="QString" name="outline_color" value="240,140,0,255"/>
            <Option type="QString" name="size" value="3.5"/>
          </Option>
        </layer>
      </symbol>
      <symbol name="2" type="marker" alpha="1">
        <layer class="SimpleMarker" enabled="1">
          <Option type="Map">
            <Option type="QString" name="name" value="triangle"/>
            <Option type="QString" name="color" value="150,60,190,160"/>
            <Option type="QString" name="outline_color" value="150,60,190,255"/>
            <Option type="QString" name="size" value="3.5"/>
          </Option>
        </layer>
      </symbol>
      <symbol name="3" type="marker" alpha="1">
        <layer class="SimpleMarker" enabled="1">
          <Option type="Map">
            <Option type="QString" name="name" value="square"/>
            <Option type="QString" name="color" value="30,110,210,160"/>
            <Option type="QString" name="outline_color" value="30,110,210,255"/>
            <Option type="QString" name="size" value="3.5"/>
          </Option>
        </layer>
      </symbol>
      <symbol name="4" type="marker" alpha="1">
        <layer class="SimpleMarker" enabled="1">
          <Option type="Map">
            <Option type="QString" name="name" value="diamond"/>
            <Option type="QString" name="color" value="200,170,0,160"/>
            <Option type="QString" name="outline_color" value="200,170,0,255"/>
            <Option type="QString" name="size" value="3.5"/>
          </Option>
        </layer>
      </symbol>
      <symbol name="5" type="marker" alpha="1">
        <layer class="SimpleMarker" enabled="1">
          <Option type="Map">
            <Option type="QString" name="name" value="star"/>
            <Option type="QString" name="color" value="20,150,110,160"/>
            <Option type="QString" name="outline_color" value="20,150,110,255"/>
            <Option type="QString" name="size" value="3.5"/>
          </Option>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
</qgis>
