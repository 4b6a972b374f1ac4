namespace DaaMimo.Channels;

/// <summary>A user is so strong at an array that rounding has made its pilot's covariance indefinite.</summary>
internal sealed class SingularPilotException(int array, int user) : Exception
{
    public (int Array, int User) Pair => (array, user);
}
