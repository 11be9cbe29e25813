<p xmlns="urn:open"> a <b>b<b/> </b><text>t</text> <b xmlns="urn:x">other</b>.</p>
<entry xmlns="urn:open" xmlns:x="urn:x" x:id="not a number"><title lang="en"> t </title><anything k="v">1<i/></anything><x:title/><x:last>l</x:last><last/></entry>
<entry xmlns="urn:open" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" id="1"><anything xsi:nil="true"/></entry>
<head xmlns="urn:open"><from>1</from><to>2</to><to>three</to><other xmlns=""/></head>
<head xmlns="urn:open"><to>2</to><from>one</from></head>
<pair xmlns="urn:open"><sum>1</sum><sum>2</sum></pair>
<pair xmlns="urn:open"><other/><sum>2</sum></pair>
<pair xmlns="urn:open"><sum of="all">many<part/></sum><sum>2</sum></pair>
<either xmlns="urn:open"><a>1</a><b k="v"><c/></b></either>
