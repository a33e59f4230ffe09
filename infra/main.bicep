metadata description = 'SystemicRisk on Flex Consumption. Deploy events.bicep after the code is published.'

type recipientList = {
  @description('Letters, digits and underscores.')
  name: string

  @minLength(1)
  to: string[]

  @description('The report sections that this list gets. Omit for all.')
  sections: string[]?
}

type source =
  | 'y9c'
  | 'financial-accounts'
  | 'edf'
  | 'firms'
  | 'nodes'
  | 'insured-deposits'
  | 'call-report'
  | 'bank-links'
  | 'y15'
  | 'exposures'
  | 'equity'
  | 'balance-sheets'
  | 'market'
  | 'repo'
  | 'series'

@description('Starts the name of every resource. Lower-case letters and digits.')
@minLength(3)
@maxLength(9)
param prefix string = 'sysrisk'

param location string = resourceGroup().location

@description('Who gets the report.')
@minLength(1)
param recipientLists recipientList[]

@description('Who is told of refused files, held reports, failed runs, bounces and overdue quarters.')
@minLength(1)
param operators string[]

@description('The address of the console in the operators\' mail. Leave it empty for the function app\'s own.')
param consoleUrl string = ''

@description('The sender of every message.')
param from string

@description('Leave empty to have messages written to the outbox container.')
param smtpHost string = ''

@minValue(1)
@maxValue(65535)
param smtpPort int = 587

@allowed(['Auto', 'StartTls', 'SslOnConnect', 'None'])
param smtpSecurity string = 'Auto'

@description('A private certificate authority in PEM, such as loadTextContent(\'ca.pem\').')
param smtpCaCertificate string = ''

@allowed(['password', 'managed-identity', 'client-secret'])
param smtpAuthentication string = 'password'

@description('The login, or with a token the mailbox that sends.')
param smtpUser string = ''

param smtpTenantId string = ''

param smtpClientId string = ''

param smtpScope string = 'https://outlook.office365.com/.default'

@description('The password or client secret, stored in Key Vault. Leave empty to keep the secret that is there.')
@secure()
param smtpPassword string = ''

@minValue(1)
@maxValue(1200)
param smtpTimeoutSeconds int = 120

@description('How long no file may arrive before a burst of drops counts as over.')
@minValue(0)
@maxValue(86400)
param quietPeriodSeconds int = 300

@description('Days after the end of a quarter by which its sources are due.')
@minValue(1)
@maxValue(36500)
param overdueDays int = 90

@minValue(1)
@maxValue(600)
param retrySeconds int = 10

@minValue(1)
@maxValue(720)
param stalledHours int = 6

@description('Which automatic runs wait for a person before they are mailed.')
@allowed(['on-doubt', 'always', 'never'])
param hold string = 'on-doubt'

@description('A revision that moves a headline by more than this percentage of its value is in doubt.')
@minValue(0)
@maxValue(99)
param holdRevisionPercent int = 25

@minValue(1)
@maxValue(8760)
param holdReminderHours int = 24

@minValue(1)
@maxValue(1000)
param mostQueuedReruns int = 50

@description('How many of the newest runs keep their rows in Tables. Zero keeps all.')
@minValue(0)
@maxValue(100000)
param runsInTables int = 0

@description('Hours between downloads of the public inputs into drops. Zero downloads nothing.')
@minValue(0)
@maxValue(8760)
param fetchEveryHours int = 0

@description('The first quarter to download.')
param fetchFrom string = '2002Q1'

@description('The sources to download. Empty means all.')
param fetchOnly string[] = []

@description('Seconds that a publisher may take to answer, and then for each 64 KiB.')
@minValue(1)
@maxValue(600)
param fetchTimeoutSeconds int = 40

@description('Analysis settings, in the form of the settings file of the command line.')
param analysisSettings object = {}

@description('A folder in the published app whose files replace the built-in templates.')
param templatesFolder string = ''

@description('The kinds of input that a quarter must have before it is reported.')
@minLength(1)
param requiredSources source[] = ['y9c', 'financial-accounts', 'edf']

@description('Object ids of the users or groups who may put files in the drops container.')
param analysts string[] = []

@description('Object ids of those who may read and write all data, as sysrisk export and restore do. Creating the account grants nobody that.')
param administrators string[] = []

@description('Set when deploying again within 90 days of deleting the vault, which keeps its name for that long.')
param recoverVault bool = false

@allowed([2048, 4096])
param instanceMemoryMB int = 2048

@minValue(1)
@maxValue(1000)
param maximumInstanceCount int = 40

@description('Instances kept running for orchestrations. One spares each run a cold start, and is billed all year.')
@minValue(0)
param alwaysReadyInstances int = 0

var name = '${prefix}${uniqueString(resourceGroup().id)}'

// User-assigned, so that its roles exist before the app first starts.
resource identity 'Microsoft.ManagedIdentity/userAssignedIdentities@2024-11-30' = {
  name: name
  location: location
}

module storage 'modules/storage.bicep' = {
  params: {
    name: name
    location: location
    appPrincipalId: identity.properties.principalId
    analysts: analysts
    administrators: administrators
  }
}

module vault 'modules/vault.bicep' = {
  params: {
    name: name
    location: location
    appPrincipalId: identity.properties.principalId
    smtpPassword: smtpPassword
    recover: recoverVault
  }
}

module monitoring 'modules/monitoring.bicep' = {
  params: {
    name: name
    location: location
    appPrincipalId: identity.properties.principalId
    operators: operators
  }
}

resource plan 'Microsoft.Web/serverfarms@2024-11-01' = {
  name: name
  location: location
  kind: 'functionapp'
  sku: {
    name: 'FC1'
    tier: 'FlexConsumption'
  }
  properties: {
    reserved: true
  }
}

var pipelineSettings = {
  SystemicRisk__QuietPeriodSeconds: string(quietPeriodSeconds)
  SystemicRisk__OverdueDays: string(overdueDays)
  SystemicRisk__RetrySeconds: string(retrySeconds)
  SystemicRisk__StalledHours: string(stalledHours)
  SystemicRisk__Hold: hold
  SystemicRisk__HoldRevisionShare: '0.${padLeft(holdRevisionPercent, 2, '0')}'
  SystemicRisk__HoldReminderHours: string(holdReminderHours)
  SystemicRisk__MostQueuedReruns: string(mostQueuedReruns)
  SystemicRisk__RunsInTables: string(runsInTables)
  SystemicRisk__Fetch__EveryHours: string(fetchEveryHours)
  SystemicRisk__Fetch__From: fetchFrom
  SystemicRisk__Fetch__Only: join(fetchOnly, ',')
  SystemicRisk__Fetch__TimeoutSeconds: string(fetchTimeoutSeconds)
  SystemicRisk__Settings: string(analysisSettings)
  SystemicRisk__Templates: templatesFolder
  SystemicRisk__RequiredSources: join(requiredSources, ',')
  SystemicRisk__From: from
  SystemicRisk__Operators: join(operators, ',')
  SystemicRisk__ConsoleUrl: consoleUrl
  SystemicRisk__Smtp__Host: smtpHost
  SystemicRisk__Smtp__Port: string(smtpPort)
  SystemicRisk__Smtp__Security: smtpSecurity
  SystemicRisk__Smtp__CaCertificate: smtpCaCertificate
  SystemicRisk__Smtp__Authentication: smtpAuthentication
  SystemicRisk__Smtp__TenantId: smtpTenantId
  SystemicRisk__Smtp__ClientId: smtpClientId
  SystemicRisk__Smtp__Scope: smtpScope
  SystemicRisk__Smtp__User: smtpUser
  SystemicRisk__Smtp__Password: empty(smtpUser) || smtpAuthentication == 'managed-identity'
    ? ''
    : '@Microsoft.KeyVault(VaultName=${name};SecretName=smtp-password)'
  SystemicRisk__Smtp__TimeoutSeconds: string(smtpTimeoutSeconds)
}

var listSettings = shallowMerge(map(recipientLists, list => {
  'SystemicRisk__Lists__${list.name}__To': join(list.to, ',')
  'SystemicRisk__Lists__${list.name}__Sections': join(list.?sections ?? [], ',')
}))

resource app 'Microsoft.Web/sites@2024-11-01' = {
  name: name
  location: location
  kind: 'functionapp,linux'
  identity: {
    type: 'UserAssigned'
    userAssignedIdentities: {
      '${identity.id}': {}
    }
  }
  properties: {
    serverFarmId: plan.id
    httpsOnly: true
    keyVaultReferenceIdentity: identity.id
    siteConfig: {
      minTlsVersion: '1.2'
      appSettings: concat(
        [
          { name: 'AzureWebJobsStorage__blobServiceUri', value: storage.outputs.blobEndpoint }
          { name: 'AzureWebJobsStorage__queueServiceUri', value: storage.outputs.queueEndpoint }
          { name: 'AzureWebJobsStorage__tableServiceUri', value: storage.outputs.tableEndpoint }
          { name: 'AzureWebJobsStorage__credential', value: 'managedidentity' }
          { name: 'AzureWebJobsStorage__clientId', value: identity.properties.clientId }
          { name: 'APPLICATIONINSIGHTS_CONNECTION_STRING', value: monitoring.outputs.connectionString }
          {
            name: 'APPLICATIONINSIGHTS_AUTHENTICATION_STRING'
            value: 'Authorization=AAD;ClientId=${identity.properties.clientId}'
          }
        ],
        map(items(union(pipelineSettings, listSettings)), setting => { name: setting.key, value: setting.value })
      )
    }
    functionAppConfig: {
      runtime: {
        name: 'dotnet-isolated'
        version: '10.0'
      }
      scaleAndConcurrency: {
        instanceMemoryMB: instanceMemoryMB
        maximumInstanceCount: maximumInstanceCount
        // The host reads each upload whole before the function starts, in memory that it shares with the worker.
        triggers: {
          http: {
            perInstanceConcurrency: 4
          }
        }
        alwaysReady: alwaysReadyInstances > 0 ? [{ name: 'durable', instanceCount: alwaysReadyInstances }] : []
      }
      deployment: {
        storage: {
          type: 'blobContainer'
          value: storage.outputs.deploymentContainerUrl
          authentication: {
            type: 'UserAssignedIdentity'
            userAssignedIdentityResourceId: identity.id
          }
        }
      }
    }
  }
  dependsOn: [vault]
}

@description('The name of the function app, and of the storage account and the key vault too.')
output name string = name

@description('The identity that Exchange must know, for smtpAuthentication = managed-identity.')
output identity object = { clientId: identity.properties.clientId, objectId: identity.properties.principalId }

output apiUrl string = 'https://${app.properties.defaultHostName}/api'
