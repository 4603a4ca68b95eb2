<!DOCTYPE qgis>
<qgis version="3.22.0" styleCategories="Symbology">
  <renderer-v2 type="singleSymbol" symbollevels="1">
    <symbols>
      <symbol name="0" type="line" alpha="1">
        <layer class="SimpleLine" enabled="1" pass="0">
          <Option type="Map">
            <Option type="QString" name="line_color" value="255,255,255,255"/>
            <Option type="QString" name="line_width" value="1.2"/>
            <Option type="QString" name="joinstyle" value="round"/>
          </Option>
        </layer>
        <layer class="SimpleLine" enabled="1" pass="1">
          <Option type="Map">
            <Option type="QString" name="line_color" value="0,90,200,255"/>
            <Option type="QString" name="line_width" value="0.6"/>
            <Option type="QString" name="joinstyle" value="round"/>
          </Option>
        </layer>
        <layer class="MarkerLine" enabled="1" pass="2">
          <Option type="Map">
            <Option type="QString" name="placement" value="firstvertex"/>
          </Option>
          <symbol name="@0@2" type="marker" alpha="1">
            <layer class="SimpleMarker" enabled="1">
              <Option type="Map">
                <Option type="QString" name="color" value="255,255,255,255"/>
                <Option type="QString" name="outline_color" value="0,90,200,255"/>
                <Option type="QString" name="outline_width" value="0.5"/>
                <Option type="QString" name="size" value="2.4"/>
              </Option>
            </layer>
          </symbol>
        </layer>
        <layer class="MarkerLine" enabled="1" pass="3">
          <Option type="Map">
            <Option type="QString" name="placement" value="lastvertex"/>
          </Option>
          <symbol name="@0@3" type="marker" alpha="1">
            <layer class="SimpleMarker" enabled="1">
              <Option type="Map">
                <Option type="QString" name="color" value="0,90,200,255"/>
                <Option type="QString" name="outline_color" value="0,90,200,255"/>
                <Option type="QString" name="outline_width" value="0.5"/>
                <Option type="QString" name="size" value="2.4"/>
              </Option>
            </layer>
          </symbol>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
</qgis>
