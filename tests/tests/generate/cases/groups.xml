<person id="a"><family>F</family><age>7</age></person>
<person id="a" type="firm"><given>A</given><given>B</given><family>F</family><born>2001-02-03Z</born><phone>1</phone><mail>m</mail><phone>2</phone><id>1</id><id>2</id></person>
<note><pitch>C</pitch><length>4</length></note>
<note xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="groups.xsd"><grace/><pitch>C</pitch></note>
<route><stop>a</stop><via>b</via><stop>c</stop><key>k</key><key>l</key><value>1</value><key>m</key><end>true</end></route>
<settings><host>h</host></settings>
<settings><log/><users/><proxy><host>p</host></proxy><port>1</port><host>h</host></settings>
<settings><paths><path>a</path><path>b</path></paths><host>h</host><users><user>u</user></users></settings>
<tree><left><left/><self/></left><self><left/></self><self/></tree>
