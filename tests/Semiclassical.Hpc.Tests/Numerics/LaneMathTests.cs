namespace Semiclassical.Hpc.Tests;

public class LaneMathTests
{
    [Fact]
    public void Exp_and_log_agree_with_the_runtime()
    {
        for (double x = -690; x < 690; x += 0.0371)
        {
            double power = Math.Exp(x);
            Assert.Equal(power, LaneMath.Exp(Lanes256.All(x)).Value[3], 1e-15 * power);
            Assert.Equal(Math.Log(power), LaneMath.Log(Lanes256.All(power)).Value[3], 1e-15 * Math.Abs(x));
        }
    }
}
