using System.Buffers.Binary;
using Google.Protobuf;

namespace SystemicRisk.Functions.Tests;

/// <summary>gRPC's framing over HTTP/2: a compression flag, a big-endian length, and the message.</summary>
internal static class GrpcFrames
{
    private const int HeaderBytes = 5;

    /// <summary>Returns null at the end of the stream.</summary>
    public static async Task<byte[]?> ReadAsync(Stream stream)
    {
        byte[] header = new byte[HeaderBytes];
        if (await stream.ReadAtLeastAsync(header, HeaderBytes, throwOnEndOfStream: false) < HeaderBytes)
        {
            return null;
        }

        byte[] message = new byte[BinaryPrimitives.ReadInt32BigEndian(header.AsSpan(1))];
        await stream.ReadExactlyAsync(message);
        return message;
    }

    public static async Task WriteAsync(Stream stream, IMessage message)
    {
        byte[] frame = new byte[HeaderBytes + message.CalculateSize()];
        BinaryPrimitives.WriteInt32BigEndian(frame.AsSpan(1), frame.Length - HeaderBytes);
        message.WriteTo(frame.AsSpan(HeaderBytes));
        await stream.WriteAsync(frame);
        await stream.FlushAsync();
    }
}
