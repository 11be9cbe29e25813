<drawing xmlns="urn:shapes"><frame><radius>1.50</radius></frame><margin side="top">1</margin><width unit="cm">02</width><tick>t</tick></drawing>
<drawing xmlns="urn:shapes" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><shape xsi:type="Circle" filled="true"><radius>1</radius></shape><shape xsi:type="Dot"/><shape xsi:type="Ring" type="t"><label>l</label><radius>2</radius><hole unit="m">1</hole></shape><redCross/></drawing>
<s:drawing xmlns:s="urn:shapes" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><s:frame xsi:type="s:Ring"><s:radius>2</s:radius><s:hole unit="m">1</s:hole></s:frame><s:cross/><s:layer><s:redCross>1</s:redCross><s:cross>2</s:cross></s:layer></s:drawing>
<s:drawing xmlns:s="urn:shapes" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><s:frame xsi:type="s:Circle"><s:radius xsi:type="s:Margin" side="left">2</s:radius></s:frame><s:tick/></s:drawing>
<redCross xmlns="urn:shapes">x</redCross>
<sheet xmlns="urn:shapes" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><number xsi:type="Padded">007</number></sheet>
