<!--
  MathNet seeds a random source from OpenSSL for each distribution that is made, though a fit never samples one.
  That would load libssl into the host, and abort a host that has none. So the compiler replaces the seed by a constant.
-->
<linker>
  <assembly fullname="MathNet.Numerics">
    <type fullname="MathNet.Numerics.Random.RandomSeed">
      <method signature="System.Int32 Robust()" body="stub" value="1" />
    </type>
  </assembly>
</linker>
