<!DOCTYPE qgis>
<qgis version="3.22.0" styleCategories="Symbology">
  <renderer-v2 type="graduatedSymbol" attr="n_sources" graduatedMethod="GraduatedColor">
    <ranges>
      <range lower="0" upper="1" label="1 source" symbol="0" render="true"/>
      <range lower="1" upper="4" label="2 to 4" symbol="1" render="true"/>
      <range lower="4" upper="19" label="5 to 19" symbol="2" render="true"/>
      <range lower="19" upper="99" label="20 to 99" symbol="3" render="true"/>
      <range lower="99" upper="2147483647" label="100 or more" symbol="4" render="true"/>
    </ranges>
    <symbols>
      <symbol name="0" type="fill" alpha="1">
        <layer class="SimpleFill" enabled="1">
          <Option type="Map">
            <Option type="QString" name="color" value="70,150,200,90"/>
            <Option type="QString" name="outline_color" value="70,150,200,255"/>
            <Option type="QString" name="outline_width" value="0.4"/>
          </Option>
        </layer>
      </symbol>
      <symbol name="1" type="fill" alpha="1">
        <layer class="SimpleFill" enabled="1">
          <Option type="Map">
            <Option type="QString" name="color" value="240,190,40,90"/>
            <Option type="QString" name="outline_color" value="240,190,40,255"/>
            <Option type="QString" name="outline_width" value="0.4"/>
          </Option>
        </layer>
      </symbol>
      <symbol name="2" type="fill" alpha="1">
        <layer class="SimpleFill" enabled="1">
          <Option type="Map">
            <Option type="QString" name="color" value="240,125,30,90"/>
            <Option type="QString" name="outline_color" value="240,125,30,255"/>
            <Option type="QString" name="outline_width" value="0.4"/>
          </Option>
        </layer>
      </symbol>
      <symbol name="3" type="fill" alpha="1">
        <layer class="SimpleFill" enabled="1">
          <Option type="Map">
            <Option type="QString" name="color" value="215,50,50,90"/>
            <Option type="QString" name="outline_color" value="215,50,50,255"/>
            <Option type="QString" name="outline_width" value="0.4"/>
          </Option>
        </layer>
      </symbol>
      <symbol name="4" type="fill" alpha="1">
        <layer class="SimpleFill" enabled="1">
          <Option type="Map">
            <Option type="QString" name="color" value="130,30,130,90"/>
            <Option type="QString" name="outline_color" value="130,30,130,255"/>
            <Option type="QString" name="outline_width" value="0.4"/>
          </Option>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
</qgis>
