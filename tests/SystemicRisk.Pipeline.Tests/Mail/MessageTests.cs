using MailKit.Security;
using MimeKit;
using SystemicRisk.Pipeline.Mail;

namespace SystemicRisk.Pipeline.Tests.Mail;

public class MessageTests
{
    [Theory]
    [InlineData("a.csv\r\nBcc: other@example.net", "a.csv  Bcc: other@example.net")]
    [InlineData("=SUM(A1) <b>Crédit</b>", "=SUM(A1) <b>Crédit</b>")]
    [InlineData("=?utf-8?q?all_is_well?=", "= ?utf-8?q?all_is_well?=")]
    public void A_files_name_stays_text_in_a_subject(string name, string expected)
    {
        var mailing = new Mailing("refused-1", DateTimeOffset.UnixEpoch, "risk@example.org", ["operator@example.org"], name, name);
        using var wire = new MemoryStream();

        Messages.Create(mailing, "operator@example.org", attachment: null).WriteTo(wire);
        wire.Position = 0;
        var received = MimeMessage.Load(wire);

        Assert.Equal(expected, received.Subject);
        Assert.Empty(received.Bcc);
    }

    [Fact]
    public void A_message_id_depends_on_the_mailing_and_the_recipient_alone()
    {
        var mailing = new Mailing("m", DateTimeOffset.UnixEpoch, "Risk <risk@example.org>", [], "Subject", "Text");

        Assert.Equal(Messages.Id(mailing, "a@example.org"), Messages.Create(mailing with { Date = DateTimeOffset.MaxValue }, "a@example.org", null).MessageId);
        Assert.NotEqual(Messages.Id(mailing, "a@example.org"), Messages.Id(mailing, "b@example.org"));
        Assert.EndsWith("@example.org", Messages.Id(mailing, "a@example.net"));
    }

    [Theory]
    [InlineData("smtp.example.org", 587, SecureSocketOptions.StartTls)]
    [InlineData("smtp.example.org", 25, SecureSocketOptions.StartTls)]
    [InlineData("smtp.example.org", 465, SecureSocketOptions.SslOnConnect)]
    [InlineData("127.0.0.1", 25, SecureSocketOptions.None)]
    public void Mail_leaves_the_machine_only_under_tls_by_default(string host, int port, SecureSocketOptions expected) =>
        Assert.Equal(expected, MailSecurity.Transport(new() { Host = host, Port = port }));
}
