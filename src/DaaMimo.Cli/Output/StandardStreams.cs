using System.Runtime.InteropServices;
using System.Text;

namespace DaaMimo.Cli.Output;

/// <summary>The process's standard output and error, as streams that take UTF-8 on every system.</summary>
internal static partial class StandardStreams
{
    /// <summary>EPIPE, which stands for Windows's codes too.</summary>
    public const int BrokenPipe = 32;

    public static Stream OpenOutput() => !OperatingSystem.IsWindows() ? new DirectStream(1)
        : Console.IsOutputRedirected ? new DirectStream(GetStdHandle(-11))
        : OpenWindowsConsole(Console.OpenStandardOutput);

    public static Stream OpenError() => !OperatingSystem.IsWindows() ? new DirectStream(2)
        : Console.IsErrorRedirected ? new DirectStream(GetStdHandle(-12))
        : OpenWindowsConsole(Console.OpenStandardError);

    /// <summary>The columns of the screen behind a descriptor. On Linux, .NET would switch its keypad's mode to ask.</summary>
    public static int ScreenWidth(int descriptor) =>
        (OperatingSystem.IsLinux() ? Posix.Columns(descriptor) : Console.WindowWidth) is > 0 and var width ? width : 80;

    // With UTF-16 as its encoding, .NET writes characters to the console, and leaves its code page alone. So there is
    // nothing to restore, not even after a kill, and two processes in a pipeline cannot undo each other's setting.
    private static Stream OpenWindowsConsole(Func<Stream> open)
    {
        Console.OutputEncoding = Encoding.Unicode;
        return Encoding.CreateTranscodingStream(open(), Encoding.Unicode, Encoding.UTF8);
    }

    [LibraryImport("kernel32")]
    private static partial nint GetStdHandle(int which);

    /// <summary>Unlike .NET's console stream, it fails once a pipe's reader has left.</summary>
    internal sealed partial class DirectStream(nint handle) : Stream
    {
        // ERROR_BROKEN_PIPE, ERROR_NO_DATA and ERROR_PIPE_NOT_CONNECTED.
        private static readonly int[] WindowsBrokenPipe = [109, 232, 233];

        public override bool CanRead => false;

        public override bool CanSeek => false;

        public override bool CanWrite => true;

        public override long Length => throw new NotSupportedException();

        public override long Position { get => Length; set => throw new NotSupportedException(); }

        public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            while (!buffer.IsEmpty)
            {
                var written = OperatingSystem.IsWindows()
                    ? WriteFile(handle, buffer, buffer.Length, out var count, 0) ? count : -1
                    : Posix.Write((int)handle, buffer);
                if (written < 0)
                {
                    var code = Marshal.GetLastPInvokeError();
                    var isBroken = OperatingSystem.IsWindows() ? WindowsBrokenPipe.Contains(code) : code == BrokenPipe;
                    throw new IOException(Marshal.GetPInvokeErrorMessage(code), isBroken ? BrokenPipe : 0);
                }

                buffer = buffer[written..];
            }
        }

        public override void Flush()
        {
        }

        public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        [LibraryImport("kernel32", SetLastError = true)]
        [return: MarshalAs(UnmanagedType.Bool)]
        private static partial bool WriteFile(nint file, ReadOnlySpan<byte> data, int length, out int written, nint overlapped);
    }
}
