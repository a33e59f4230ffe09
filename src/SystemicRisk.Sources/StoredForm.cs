using System.Text;

namespace SystemicRisk.Sources;

/// <summary>The pieces that the product's binary formats share. Each begins with four letters and a format version.</summary>
public static class StoredForm
{
    /// <summary>Replaces half a surrogate pair instead of throwing, as users' text may hold one.</summary>
    private static readonly Encoding Text = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

    public static BinaryWriter Begin(Stream output, string magic, int version)
    {
        var writer = new BinaryWriter(output, Text, leaveOpen: true);
        writer.Write(Encoding.ASCII.GetBytes(magic));
        writer.Write(version);
        return writer;
    }

    /// <exception cref="InvalidDataException">The stream holds something else, or a version above <paramref name="newest"/>.</exception>
    public static BinaryReader Open(Stream input, string magic, int newest, string what) => Open(input, magic, newest, what, out _);

    /// <summary>Opens a stream as the other overload does, and tells which format version it has.</summary>
    public static BinaryReader Open(Stream input, string magic, int newest, string what, out int version)
    {
        var reader = new BinaryReader(input, Text, leaveOpen: true);
        if (Encoding.ASCII.GetString(reader.ReadBytes(magic.Length)) != magic)
        {
            throw new InvalidDataException($"This is not a stored {what}.");
        }

        version = reader.ReadInt32();
        return version <= newest
            ? reader
            : throw new InvalidDataException($"This {what} has format version {version}, and this release reads up to {newest}. Upgrade to open it.");
    }

    public static void WriteList<T>(this BinaryWriter writer, IReadOnlyCollection<T> items, Action<T> write)
    {
        writer.Write(items.Count);
        foreach (var item in items)
        {
            write(item);
        }
    }

    public static List<T> ReadList<T>(this BinaryReader reader, Func<T> read)
    {
        var items = new List<T>();
        for (int left = reader.ReadInt32(); left > 0; left--)
        {
            items.Add(read());
        }

        return items;
    }

    public static void WriteTexts(this BinaryWriter writer, IReadOnlyDictionary<string, string> texts) =>
        writer.WriteList([.. texts.OrderBy(pair => pair.Key, StringComparer.Ordinal)], (KeyValuePair<string, string> pair) =>
        {
            writer.Write(pair.Key);
            writer.Write(pair.Value);
        });

    public static Dictionary<string, string> ReadTexts(this BinaryReader reader) =>
        new(reader.ReadList(() => KeyValuePair.Create(reader.ReadString(), reader.ReadString())));

    /// <summary>Writes notices as format 2 and later hold them: as format 1 does, followed by each one's topic and firms.</summary>
    public static void WriteNoticesWithTopics(this BinaryWriter writer, IReadOnlyList<Notice> notices)
    {
        writer.WriteNotices(notices);
        foreach (var notice in notices)
        {
            writer.Write(notice.Topic.ToString());
            writer.WriteList(notice.Firms, firm =>
            {
                writer.Write(firm.Key);
                writer.Write(firm.Name);
            });
        }
    }

    /// <summary>Reads the notices of a stream whose format has the given version.</summary>
    public static List<Notice> ReadNotices(this BinaryReader reader, int version) => reader.ReadNotices().ConvertAll(notice => version == 1
        ? FirstFormatTopics.Restore(notice)
        : notice with { Topic = Enum.Parse<NoticeTopic>(reader.ReadString()), Firms = reader.ReadList(() => new NoticeFirm(reader.ReadString(), reader.ReadString())) });

    /// <summary>Writes notices as format 1 holds them, without topics and firms.</summary>
    public static void WriteNotices(this BinaryWriter writer, IReadOnlyList<Notice> notices) => writer.WriteList(notices, notice =>
    {
        writer.Write((int)notice.Kind);
        writer.Write(notice.Text);
        writer.WriteList(notice.Periods, period => writer.Write(period.Code));
    });

    /// <summary>Reads what <see cref="WriteNotices"/> wrote.</summary>
    public static List<Notice> ReadNotices(this BinaryReader reader) => reader.ReadList(() =>
        new Notice((NoticeKind)reader.ReadInt32(), reader.ReadString(), reader.ReadList(() => Period.FromCode(reader.ReadInt32()))));
}
