<library xmlns="urn:library" version="3">
  <openingHours><from>9</from></openingHours>
  <local xmlns="" HTTPPort="80"><a-b/><a_b/></local>
</library>
