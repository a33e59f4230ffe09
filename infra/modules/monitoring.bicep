param name string
param location string
param appPrincipalId string
param operators string[]

var metricsPublisherRole = '3913510d-42f4-4e42-8a64-420c390055eb'

resource workspace 'Microsoft.OperationalInsights/workspaces@2025-02-01' = {
  name: name
  location: location
  properties: {
    sku: {
      name: 'PerGB2018'
    }
    retentionInDays: 120
  }
}

resource insights 'Microsoft.Insights/components@2020-02-02' = {
  name: name
  location: location
  kind: 'web'
  properties: {
    Application_Type: 'web'
    WorkspaceResourceId: workspace.id
    DisableLocalAuth: true
  }
}

resource appRole 'Microsoft.Authorization/roleAssignments@2022-04-01' = {
  scope: insights
  name: guid(insights.id, appPrincipalId, metricsPublisherRole)
  properties: {
    roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', metricsPublisherRole)
    principalId: appPrincipalId
    principalType: 'ServicePrincipal'
  }
}

// Azure Monitor sends these itself, so they arrive when the SMTP server or the app is what broke.
resource operatorGroup 'Microsoft.Insights/actionGroups@2023-01-01' = {
  name: name
  location: 'global'
  properties: {
    enabled: true
    groupShortName: 'sysrisk'
    emailReceivers: [
      for (address, index) in operators: {
        name: 'operator-${index}'
        emailAddress: address
        useCommonAlertSchema: true
      }
    ]
  }
}

var alerts = [
  {
    name: 'run-failed'
    description: 'A run, or one of its benchmarks, failed.'
    query: 'traces | where message startswith "Run failed:"'
    operator: 'GreaterThan'
    window: 'PT15M'
  }
  {
    name: 'report-held'
    description: 'A report is in doubt, and waits for somebody to release or discard it.'
    query: 'traces | where message startswith "Report held:"'
    operator: 'GreaterThan'
    window: 'PT15M'
  }
  {
    name: 'mail-failed'
    description: 'A message bounced or could not be sent.'
    query: 'traces | where message startswith "Mail failed:"'
    operator: 'GreaterThan'
    window: 'PT15M'
  }
  {
    name: 'mail-stuck'
    description: 'A message has not gone out for a quarter of an hour, and is still being tried.'
    query: 'traces | where message startswith "Mail stuck:"'
    operator: 'GreaterThan'
    window: 'PT2H'
  }
  {
    name: 'not-running'
    description: 'No sweep has succeeded for two hours: the app is down or cannot reach its storage.'
    query: 'traces | where message startswith "Sweep finished"'
    operator: 'Equal'
    window: 'PT2H'
  }
]

resource rules 'Microsoft.Insights/scheduledQueryRules@2023-12-01' = [
  for alert in alerts: {
    name: '${name}-${alert.name}'
    location: location
    properties: {
      description: alert.description
      enabled: true
      severity: 1
      scopes: [insights.id]
      evaluationFrequency: 'PT15M'
      windowSize: alert.window
      autoMitigate: true
      // The workspace is seconds old at the first deployment, and has no table yet to validate a query against.
      skipQueryValidation: true
      criteria: {
        allOf: [
          {
            query: alert.query
            timeAggregation: 'Count'
            operator: alert.operator
            threshold: 0
          }
        ]
      }
      actions: {
        actionGroups: [operatorGroup.id]
      }
    }
  }
]

output connectionString string = insights.properties.ConnectionString
