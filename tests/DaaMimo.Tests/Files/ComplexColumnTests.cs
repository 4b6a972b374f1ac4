namespace DaaMimo.Tests.Files;

/// <summary>Positions as one column of complex numbers, from MATLAB, Octave, NumPy, pandas and R.</summary>
public class ComplexColumnTests : OwnDataSandbox
{
    private const string Arrays = "x_m,y_m\n40,50\n";

    [Theory]
    [InlineData("300.5+0i\n0\n-0-33i\n")]
    [InlineData("UEpositions\n300.5 + 0i\n0 + 0i\n0 - 33i\n")]
    [InlineData(" (3.005e+02+0.000e+00j)\n (0.0e+00+0.0e+00j)\n (0.0e+00+-3.3e+01j)\n")]
    [InlineData("0\n(300.5+0j)\n0j\n-33j\n")]
    [InlineData(",0\n0,(300.5+0j)\n1,0j\n2,-33j\n")]
    [InlineData("300.5\n0\n0-33i\n")]
    [InlineData("\"\",\"x\",\"cell\"\n\"1\",300.5+0i,1\n\"2\",0+0i,1\n\"3\",0-33i,1\n")]
    public void RealAndImaginaryRowsMayBeMixed(string users) =>
        Assert.Equal(RunSites(Arrays, "x_m,y_m\n300.5,0\n0,0\n0,-33\n").Ok(), RunSites("40+50j", users));

    [Theory]
    [InlineData("\"x\"\n\"1\" 120.5-33i\n\"2\" -40+200i\n")]
    [InlineData("\"pos\" \"cell\"\n\"1\" 120.5-33i 1\n\"2\" -40+200i 1\n")]
    [InlineData("\"\";\"x\"\n\"1\";120,5-33i\n\"2\";-40+200i\n")]
    [InlineData(
        "# Created by Octave\n# name: z\n# type: complex matrix\n# rows: 2\n# columns: 1\n (120.5,-33)\n (-40,200)\n\n\n")]
    public void TheFormatsOfRAndOctaveAreRead(string users) =>
        Assert.Equal(RunSites(Arrays, "x_m,y_m\n120.5,-33\n-40,200\n").Ok(), RunSites(Arrays, users));

    [Theory]
    [InlineData("# name: z\n# type: complex matrix\n# rows: 1\n# columns: 2\n (1,2) (3,4)\n", "z(:)")]
    [InlineData("# name: z\n# type: complex matrix\n# rows: 1\n# columns: 1\n (1,2)\n (3,4)\n", "states 1")]
    [InlineData("\"x\"\n120,5-33i\n", "no header names them")]
    [InlineData("1+2i,3+4i\n", "users.csv:1", "one column")]
    [InlineData("1+2i\n3+4k\n", "users.csv:2", "not a complex number")]
    public void WhatIsNotOneColumnIsRefused(string users, params string[] fragments) =>
        RunSites(Arrays, users).IsRefused(fragments);
}
